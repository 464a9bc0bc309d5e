#include "commands/summary.hpp"

#include <algorithm>
#include <cmath>

#include "terminal/terminal.hpp"

namespace tonotope {

std::string summary_text(const Outcome& summary) {
  std::vector<std::vector<std::string>> rows;
  const auto& input = summary.input;
  if (input) rows.push_back({"input", text(input->name, ", at ", input->rate_hz, " Hz")});
  rows.push_back({"duration", duration_text(summary.duration_s)});
  if (input && input->level_db_spl) {
    const double level = *input->level_db_spl;
    rows.push_back({"input level",
                    std::isinf(level) ? "silence" : text(std::round(10 * level) / 10, " dB SPL")});
  }
  if (input && !input->noise.empty()) rows.push_back({"noise", input->noise});
  rows.push_back({"output", text(summary.output, ", ", summary.frames, " frames")});
  rows.push_back({"delay", text<4>(1000 * summary.delay_s, " ms")});
  for (const auto& [node, name, value, unit] : summary.figures) {
    const bool is_only = std::ranges::count(summary.figures, name, &Engine::Figure::name) == 1;
    const std::string amount =
        unit.starts_with('%') ? text<3>(value, unit) : text(value, " ", unit);
    rows.push_back({name, is_only ? amount : text(amount, " (", node, ")")});
  }
  return tabulate(rows);
}

}  // namespace tonotope
