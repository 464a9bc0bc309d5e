#include "pipeline/records/saved_settings.hpp"

#include <algorithm>
#include <set>
#include <tonotope/core/text_file.hpp>

#include "pipeline/records/digest.hpp"

namespace tonotope {
namespace {

constexpr unsigned char kDelete = 0x7F;

/// Whether any reader of YAML takes this for text within one line.
bool stays_in_a_comment(const std::string& words) {
  const auto is_control = [](unsigned char c) { return c < ' ' || c == kDelete; };
  if (std::ranges::any_of(words, is_control)) return false;
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    // U+0080 to U+009F are control characters too.
    if (words[i] == '\xC2' && static_cast<unsigned char>(words[i + 1]) < 0xA0) return false;
  }
  for (const char* unsafe : {"\u2028", "\u2029", "\uFEFF", "\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    if (words.find(unsafe) != std::string::npos) return false;
  }
  // Only valid UTF-8 is decoded as itself. The spaces keep it from being taken for UTF-16.
  return decode_text("  " + words, "a name") == "  " + words;
}

/// As Bash's $'...', with every byte but plain ASCII in hexadecimal.
std::string hex_quoted(const std::string& words) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string out = "$'";
  for (const char c : words) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = byte >= ' ' && byte < kDelete && c != '\'' && c != '\\';
    out += is_plain ? text(c) : text("\\x", kDigits[byte / 16], kDigits[byte % 16]);
  }
  return out + "'";
}

std::string shell_word(const std::string& word) {
  constexpr const char* kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) return word;
  if (!stays_in_a_comment(word) || word.find('\'') != std::string::npos) return hex_quoted(word);
  return text("'", word, "'");
}

std::string head_line(const std::string& label, const std::string& words) {
  return text("# ", label, ": ", stays_in_a_comment(words) ? words : hex_quoted(words), "\n");
}

}  // namespace

SavedSettings::SavedSettings(FlatGraph graph, const std::vector<std::string>& saved,
                             RunRecord record)
    : record_(std::move(record)) {
  for (std::string name : saved) {
    const FlatGraph::WireId wire = graph.find_wire(Value::of(name));
    std::ranges::replace(name, '.', '/');  // as in the names of a flat graph's nodes
    if (std::ranges::count(graph.outputs, name, &FlatGraph::Output::name) == 0)
      graph.outputs.push_back({name, wire});
  }
  graph_ = resolved_yaml(graph);
  std::set<std::filesystem::path> tables;
  for (const FlatGraph::Node& node : graph.nodes) {
    for (const Argument& argument : node.arguments) {
      if (!argument.file.empty()) tables.insert(std::filesystem::absolute(argument.file));
    }
  }
  for (const auto& table : tables) record_.files.push_back({"Table", table, sha256_of_file(table)});
}

std::string SavedSettings::yaml(std::vector<UsedFile> inputs) const {
  std::string head = head_line("Release", "tonotope " TONOTOPE_VERSION);
  head += head_line("Command", record_.command);
  inputs.insert(inputs.end(), record_.files.begin(), record_.files.end());
  for (const auto& [role, name, sha256, seed] : inputs) {
    head += head_line(role, name);
    head += head_line(role + " SHA-256", sha256.empty() ? "unknown" : sha256);
    if (seed) head += head_line(role + " is a copy of another, so its seed is", text(*seed));
  }
  if (!record_.options.empty())
    head += head_line("Run this graph with", command_line(record_.options));
  return head + graph_;
}

std::string command_line(const std::vector<std::string>& words) {
  std::vector<std::string> quoted;
  quoted.reserve(words.size());
  for (const std::string& word : words) quoted.push_back(shell_word(word));
  return join(quoted, " ");
}

}  // namespace tonotope
