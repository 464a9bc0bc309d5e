#include <algorithm>
#include <cstdlib>
#include <tonotope/core/file_trace.hpp>
#include <tonotope/core/fork_guard.hpp>
#include <tonotope/core/library.hpp>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/log.hpp>
#include <tonotope/stream.hpp>
#include "platform/shared_library.hpp"

namespace tonotope {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> folders(const fs::path& installed, const char* variable) {
  std::vector<fs::path> list{installed};
  const std::string joined = from_c(std::getenv(variable));
  for (std::size_t at = 0; at < joined.size();) {
    const std::size_t end = std::min(joined.find(':', at), joined.size());
    if (end > at) list.emplace_back(joined.substr(at, end - at));
    at = end + 1;
  }
  return list;
}

bool is_yaml(const fs::path& file) {
  const std::string ending = lower_case(file.extension().string());
  return ending == ".yaml" || ending == ".yml";
}

/// Pipes count as files, so that a shell's <(...) can stand for one.
bool is_file(const fs::path& path) {
  FileTrace::note(path);
  std::error_code error;
  return fs::exists(path, error) && !fs::is_directory(path, error);
}

/// The file that `path` names, with or without its ending; empty if there is none.
fs::path yaml_at(const fs::path& path) {
  for (const char* ending : {".yaml", ".yml", ""}) {
    fs::path file = path.string() + ending;
    if (is_file(file)) return file;
  }
  return {};
}

const fs::path& shipped_graphs() {
  static const fs::path folder = fs::weakly_canonical(installed_prefix() / "share/tonotope/graphs");
  return folder;
}

}  // namespace

bool is_shipped(const Place& place) {
  return place.source && place.source->starts_with(shipped_graphs().native() + "/");
}

fs::path installed_prefix() {
  return fs::weakly_canonical(platform::own_library_path()).parent_path().parent_path();
}

SearchPaths SearchPaths::standard() {
  const fs::path prefix = installed_prefix();
  return {folders(prefix / "lib/tonotope/nodes", "TONOTOPE_NODE_PATH"),
          folders(shipped_graphs(), "TONOTOPE_GRAPH_PATH")};
}

Library::Library(const SearchPaths& paths) : registry_(paths.nodes), graph_folders_(paths.graphs) {
  for (const auto& [library, reason] : registry_.problems()) {
    log(Severity::kWarning, text(library.string(), ": ", reason));
  }
}

fs::path Library::locate(const Value& name, const std::string& what) const {
  const fs::path path = name.word();
  fs::path beside = yaml_at(name.place.resolve(path));
  const bool is_path = path.is_absolute() || name.scalar.starts_with('.');
  if (!beside.empty() && (is_path || path.has_extension())) return beside;
  for (const fs::path& folder : graph_folders_) {
    fs::path file = is_path ? "" : yaml_at(folder / path);
    if (file.empty()) continue;
    std::error_code error;
    const bool is_namer = name.place.source && fs::equivalent(beside, *name.place.source, error);
    if (is_yaml(beside) && !is_namer && !fs::equivalent(beside, file, error)) {
      log(Remark::at(Severity::kNote, name.place,
                     text("'", name.scalar, "' is ", file.string(), "; write './", name.scalar,
                          "' for ", beside.string())));
    }
    return file;
  }
  if (!beside.empty()) return beside;
  if (is_path || path.has_extension()) {
    fail(name.place, "there is no ", what, " file ", name.place.resolve(path).string());
  }
  const std::string hint = suggest(name.scalar, names_of(files()));
  fail(name.place, "unknown ", what, " '", name.scalar, "'",
       hint.empty() ? "; 'tonotope list' shows them all" : hint);
}

std::shared_ptr<const GraphFile> Library::graph(const Value& name) const { return read(name, {}); }

GraphFile Library::with_base(GraphFile graph) const { return with_base(std::move(graph), {}); }

GraphFile Library::with_base(GraphFile graph, const std::vector<fs::path>& derived) const {
  if (graph.aliases.is_scalar())
    graph.aliases = read_yaml(locate(graph.aliases, "alias")).require("aliases");
  if (graph.aliases) graph.aliases.expect_map();
  if (!graph.base || !graph.base_files.empty()) return graph;
  if (std::ssize(derived) > limits::kSubgraphDepth)
    fail(graph.base.place, "bases nest deeper than the limit of ", limits::kSubgraphDepth);
  const std::shared_ptr<const GraphFile> base = read(graph.base, derived);
  return merge_with_base(*base, std::move(graph));
}

std::shared_ptr<const GraphFile> Library::read(const Value& name,
                                               std::vector<fs::path> derived) const {
  const fs::path file = locate(name);
  const fs::path key = fs::absolute(file).lexically_normal();
  {
    const ForkGuard no_fork;
    const std::scoped_lock lock(mutex_);
    if (const auto kept = graphs_.find(key); kept != graphs_.end()) return kept->second;
  }
  if (std::ranges::count(derived, key) > 0)
    fail(name.place, "the graph '", name.scalar, "' is its own base");
  derived.push_back(key);
  // The file may be a pipe, for which a fork must not wait.
  const auto graph =
      std::make_shared<const GraphFile>(with_base(parse_graph(read_yaml(file)), derived));
  const ForkGuard no_fork;
  const std::scoped_lock lock(mutex_);
  return graphs_.try_emplace(key, graph).first->second;
}

void Library::forget_graphs() {
  const ForkGuard no_fork;
  const std::scoped_lock lock(mutex_);
  graphs_.clear();
}

std::map<std::string, fs::path> Library::files() const {
  std::map<std::string, fs::path> found;
  for (const fs::path& folder : graph_folders_) {
    std::error_code error;
    for (const auto& entry : fs::recursive_directory_iterator(
             folder, fs::directory_options::skip_permission_denied, error)) {
      if (!is_yaml(entry.path())) continue;
      found.emplace(entry.path().lexically_relative(folder).replace_extension(), entry.path());
    }
  }
  return found;
}

}  // namespace tonotope
