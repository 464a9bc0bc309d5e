#include "commands/catalogue.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <tonotope/core/type_hint.hpp>

#include "commands/descriptions.hpp"
#include "commands/schema.hpp"

namespace tonotope {
namespace {

using Rows = std::vector<std::vector<std::string>>;

/// A full stop within brackets, as in "(Taal et al. 2011)", ends no sentence.
std::string first_sentence(const std::string& about) {
  int depth = 0;
  for (std::size_t i = 0; i < about.size(); ++i) {
    if (about[i] == '(') ++depth;
    if (about[i] == ')') --depth;
    if (depth <= 0 && about.compare(i, 2, ". ") == 0) return about.substr(0, i + 1);
  }
  return about;
}

Rows port_rows(const Json& ports) {
  Rows rows;
  for (const Json& port : ports) {
    std::string kinds = join(port["kinds"], " or ");
    if (port["many"]) kinds += kinds.empty() ? "one or more" : ", one or more";
    if (port["named"]) kinds += ", by name";
    if (port["optional"]) kinds += kinds.empty() ? "optional" : ", optional";
    rows.push_back({port["name"], kinds, port["about"]});
  }
  return rows;
}

Rows parameter_rows(const Json& parameters) {
  Rows rows;
  for (const Json& parameter : parameters) {
    const Json& fallback = parameter["default"];
    std::string shown = fallback.is_string() ? fallback.get<std::string>() : fallback.dump();
    if (fallback.is_null()) shown = parameter.value("required", false) ? "(required)" : "-";
    std::string about = parameter["about"];
    if (parameter.contains("takes"))
      about += text(about.empty() || about.ends_with('.') ? "" : ".", " Takes ",
                    parameter["takes"].get<std::string>(), ".");
    constexpr std::size_t kLongestInline = 24;
    if (shown.size() > kLongestInline)
      about += text(" By default ", std::exchange(shown, "..."), ".");
    rows.push_back({parameter["name"], shown, about});
  }
  return rows;
}

Rows fact_rows(const Json& facts) {
  Rows rows;
  for (const Json& fact : facts) {
    const bool sets = fact["role"] == "sets";
    const std::string others = join(fact[sets ? "used_by" : "set_by"]);
    const std::string alone = sets ? "" : " Set by the file that is read.";
    rows.push_back(
        {fact["name"],
         text(fact["role"].get<std::string>(), sets ? " on " : " from ",
              fact["port"].get<std::string>()),
         fact["about"].get<std::string>() +
             (others.empty() ? alone : text(sets ? " Used by " : " Set by ", others, "."))});
  }
  return rows;
}

std::string about_of(const Json& json) {
  return json["about"].get<std::string>() +
         (json.value("aligns", false) ? " It aligns its inputs by itself." : "");
}

std::string description_text(const Json& json) {
  std::string out = tabulate({{text(json["name"].get<std::string>(), ": ", about_of(json))},
                              {"from " + json.value("library", json.value("file", ""))}});
  const auto section = [&](const char* title, const Rows& rows) {
    if (!rows.empty()) out += text("\n", title, "\n", tabulate(rows, "  "));
  };
  section("inputs", port_rows(json["inputs"]));
  section("outputs", port_rows(json["outputs"]));
  section("parameters", parameter_rows(json["parameters"]));
  section("facts", fact_rows(json.value("facts", Json::array())));
  return out;
}

std::string markdown_cell(const std::string& cell) {
  std::string escaped;
  for (const char c : cell) escaped += c == '|' || c == '<' || c == '*' ? text('\\', c) : text(c);
  return escaped;
}

std::string node_markdown(const Json& node) {
  std::string out =
      text("\n### ", node["name"].get<std::string>(), "\n\n", markdown_cell(about_of(node)),
           "\n\n| | name | kind or default | meaning |\n| --- | --- | --- | --- |\n");
  const auto section = [&](const char* role, const Rows& rows) {
    for (const auto& row : rows)
      out += text("| ", role, " | `", row[0], "` | ", markdown_cell(row[1]), " | ",
                  markdown_cell(row[2]), " |\n");
  };
  section("in", port_rows(node["inputs"]));
  section("out", port_rows(node["outputs"]));
  section("set", parameter_rows(node["parameters"]));
  section("fact", fact_rows(node["facts"]));
  return out;
}

std::string reference_markdown(const Json& nodes) {
  std::map<std::string, std::vector<const Json*>> families;
  for (const Json& node : nodes)
    families[std::filesystem::path(node["library"].get<std::string>()).stem()].push_back(&node);
  std::string index =
      "# Node reference\n\nMade from the nodes' declarations by `tonotope list --markdown`; do not "
      "edit it.\n\n| library | nodes |\n| --- | --- |\n";
  std::string pages;
  for (const auto& [family, members] : families) {
    std::vector<std::string> links;
    pages += text("\n## Library ", family, "\n");
    for (const Json* node : members) {
      const std::string name = (*node)["name"];
      links.push_back(text("[", name, "](#", name, ")"));
      pages += node_markdown(*node);
    }
    index += text("| ", family, " | ", join(links), " |\n");
  }
  return index + pages;
}

}  // namespace

ExitStatus list_command(const Library& library, Listing form) {
  const Json json = describe_library(library);
  if (form == Listing::kJson || form == Listing::kMarkdown) {
    print(form == Listing::kJson ? json_text(json) : reference_markdown(json["nodes"]));
    return kDone;
  }
  std::map<std::string, Rows> sections;
  for (const std::string list : {"graphs", "maps", "bases", "nodes"}) {
    for (const Json& entry : json[list]) {
      const std::string name = entry["name"], role = entry.value("role", "");
      const bool is_part = name.starts_with("parts/") || list == "bases";
      const std::string section = is_part              ? "parts"
                                  : role == "strategy" ? "strategies"
                                  : role == "measure"  ? "measures"
                                                       : list;
      sections[section].push_back({"  " + name, first_sentence(entry["about"])});
    }
  }
  Rows rows;
  for (const std::string section : {"strategies", "graphs", "measures", "maps", "nodes", "parts"}) {
    if (!rows.empty()) rows.emplace_back();
    if (section == "parts" && form == Listing::kText) {
      rows.push_back(
          {"'tonotope list --parts' also shows the parts that these graphs are made of."});
      break;
    }
    rows.push_back({section});
    rows.insert(rows.end(), sections[section].begin(), sections[section].end());
  }
  print(tabulate(rows));
  return kDone;
}

ExitStatus schema_command(const Library& library) {
  print(json_text(graph_schema(library)));
  return kDone;
}

ExitStatus describe_command(const Library& library, const std::string& name, Listing form) {
  const auto& types = library.nodes().types();
  std::error_code error;
  std::vector<std::string> known = names_of(library.files());
  if (!types.contains(name) && std::ranges::find(known, name) == known.end() &&
      name.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(name + ".yaml", error)) {
    for (const auto& type : types) known.push_back(type.first);
    const std::string hint = suggest(name, known);
    fail(Place{}, "there is no node or graph '", name, "'",
         hint.empty() ? "; 'tonotope list' shows them all" : hint, unknown_type_hint());
  }
  const Json json =
      types.contains(name) ? describe_node(types.at(name)) : describe_graph(library, name);
  print(form == Listing::kJson ? json_text(json) : description_text(json));
  return kDone;
}

}  // namespace tonotope
