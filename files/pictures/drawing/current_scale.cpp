#include "files/pictures/drawing/current_scale.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/log.hpp>
#include <utility>

#include "files/common/columns.hpp"

namespace tonotope {
namespace {

std::string range_text(double least, double most) {
  const auto rounded = [](double value) {
    constexpr double kWholeFrom = 100;
    return value < kWholeFrom ? text<3>(value) : text(std::llround(value));
  };
  return least == most ? rounded(least) : text(rounded(least), "–", rounded(most));
}

}  // namespace

CurrentScale::CurrentScale(const Stream& pulses, const Electrodes& electrodes)
    : rows_(electrodes.rows().size()),
      in_microamps_(electrodes.in_microamps()),
      t_name_(electrodes.starts_at_t() ? "T: " : ""),
      c_name_(!electrodes.has_map() ? "" : (in_microamps_ ? "M: " : "C: ")),
      level_(find_column(pulses, "current_level")),
      current_(find_column(pulses, "current_ua")) {
  const PossibleLaws laws = possible_laws(pulses);
  laws_.assign(laws.begin(), laws.end());
  const auto by_t = std::ranges::minmax(electrodes.rows(), {}, &Electrodes::Row::t);
  const auto by_c = std::ranges::minmax(electrodes.rows(), {}, &Electrodes::Row::c);
  t_ = {by_t.min.t, by_t.max.t};
  c_ = {by_c.min.c, by_c.max.c};
}

void CurrentScale::see(std::span<const float> slot) {
  if (!level_ || !current_) return;
  const float level = slot[*level_];
  if (!(level >= 1 && level < static_cast<float>(is_seen_.size()))) return;
  if (std::exchange(is_seen_[static_cast<std::size_t>(level)], true)) return;
  constexpr float kTolerance = 0.01F;  // about half a level
  const float current_ua = slot[*current_];
  std::erase_if(laws_, [&](CurrentLaw law) {
    return std::abs(current_ua / law.current_at(level) - 1) > kTolerance;
  });
}

std::string CurrentScale::label(const char* name, Levels levels) const {
  if (in_microamps_) return text(name, range_text(levels.least, levels.most), " µA");
  std::string words = text(name, range_text(levels.least, levels.most), " CL");
  const bool has_seen_current = std::ranges::count(is_seen_, true) > 0;
  if (!has_seen_current || laws_.empty()) return words;
  const CurrentLaw law = laws_.front();
  return text(words, ", ", range_text(law.current_at(levels.least), law.current_at(levels.most)),
              " µA");
}

Box CurrentScale::draw(const Canvas& canvas, const Box& box) const {
  constexpr double kLineHeight = 11;
  constexpr double kGap = 4;
  constexpr double kBaseWidth = 8;  // of the line that a stem stands on
  constexpr double kBetween = 14;
  constexpr double kLeastHeight = 40;  // below this, the key would crowd out the rows
  if (box.height < kLeastHeight) {
    log(Severity::kNote, "an electrodogram is too low for its current scale; see --size");
    return box;
  }
  const std::array labels{label(t_name_, t_), label(c_name_, c_)};
  const double first_width = kBaseWidth + kGap + canvas.width_of(labels[0]) + kBetween;
  const bool is_one_line =
      first_width + kBaseWidth + kGap + canvas.width_of(labels[1]) <= box.width;
  const double above = is_one_line ? 0 : kLineHeight;
  // The key's stem is as tall as those in the rows, which have what the key leaves.
  const auto rows = static_cast<double>(rows_);
  const double stem_and_rows = box.height - above - kGap;
  const double line = std::max(kLineHeight, stem_and_rows * kStemShare / (rows + kStemShare));
  const double taken = above + line + kGap;
  const double tallest = kStemShare * (box.height - taken) / rows;
  const auto draw_entry = [&](std::size_t i, double left, double bottom, double height) {
    const double base = bottom - 2;
    canvas.line(left, base, left + kBaseWidth, base);
    canvas.stroke(kGridLine, 0.4);
    canvas.line(left + kBaseWidth / 2, base, left + kBaseWidth / 2, base - height);
    canvas.stroke(palette(0), 1.2);
    canvas.label(labels[i], left + kBaseWidth + kGap, bottom - kLineHeight / 2, 0);
  };
  const double bottom = box.top + above + line;
  draw_entry(0, box.left, is_one_line ? bottom : box.top + above, Electrodes::kHeightAtT * tallest);
  draw_entry(1, box.left + (is_one_line ? first_width : 0), bottom, tallest);
  return {box.left, box.top + taken, box.width, box.height - taken};
}

}  // namespace tonotope
