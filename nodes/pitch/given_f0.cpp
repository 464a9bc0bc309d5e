#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"
#include "pitch/f0_file.hpp"

namespace tonotope {
namespace {

class GivenF0 {
 public:
  static void declare(Declaration& node) {
    node.name("given-f0").about("An F0 that is known beforehand: a constant, or a track.");
    node.input("clock").about("A wire whose length it takes.");
    node.output("f0").kind("f0");
    node.number("hz", 120).range(0, 1e5).unit("Hz").about("The constant; 0 is unvoiced.");
    node.table_text("track", "time_s f0_hz")
        .about(
            "In place of hz. Voiced rows are joined by straight lines, and voicing changes halfway "
            "between rows. A row's spacing past either end, it is unvoiced.");
    dsp::F0Range::declare(node, {20, 4000}, 1, 1e5);
    node.flag("voicing", true).about("With false, a track's unvoiced rows are bridged.");
    node.number("rate_hz", 1000).range(1, 1e6).unit("Hz").about("Frames a second.");
  }

  explicit GivenF0(Setup& setup) : constant_hz_(setup.number("hz")) {
    const auto range = dsp::F0Range::of(setup);
    if (!setup.has("track") && constant_hz_ != 0 && range.clamp(constant_hz_) != constant_hz_) {
      refuse("hz min_hz max_hz", constant_hz_, " Hz is not between min_hz and max_hz, ",
             range.min_hz, " and ", range.max_hz);
    }
    std::vector<Row> track;
    for (const Entry& file : setup.entries("track")) track = read_track(file);
    for (const auto& [time_s, hz] : track) {
      const bool voiced = range.clamp(hz) == hz;
      if (voiced || setup.flag("voicing")) rows_.push_back({time_s, voiced ? hz : 0});
    }
    warn_if_none_in_range(setup, track, range);
    if (setup.has("track") && rows_.size() < 2) constant_hz_ = rows_.empty() ? 0 : rows_[0].hz;
    holds_ends_ = setup.has("track") && !setup.flag("voicing");
    dsp::holds_f0(setup.out()).rate = Ratio::nearest(setup.number("rate_hz"));
    first_s_ = setup.in().first_s;
    rate_hz_ = setup.out().rate_hz();
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.out().frames(); ++n, made_ += 1) {
      const double hz = rows_.size() < 2 ? constant_hz_ : follow(first_s_ + made_ / rate_hz_);
      dsp::put_f0(block.out(), n, {hz, hz > 0 ? 1.0 : 0.0});
    }
  }

 private:
  using Row = F0Track::Row;

  static std::vector<Row> read_track(const Entry& file) try {
    std::vector<Row> rows = parse_f0_file(file.word, file.name).rows;
    if (!std::ranges::is_sorted(rows, {}, &Row::time_s)) fail(file.name, "times must not fall");
    return rows;
  } catch (const Error& error) {
    refuse("track", error.what());
  }

  /// As when the track is in kHz, or holds logarithms.
  static void warn_if_none_in_range(const Setup& setup, const std::vector<Row>& track,
                                    dsp::F0Range range) {
    double highest = 0;
    for (const Row& row : track) {
      if (range.clamp(row.hz) == row.hz) return;
      highest = std::max(highest, row.hz);
    }
    if (highest > 0) {
      setup.warn("the track is all unvoiced, as none of its F0s lies between ", range.min_hz,
                 " and ", range.max_hz, " Hz; its highest is ", highest);
    }
  }

  double follow(double time_s) {
    while (next_ + 1 < rows_.size() && rows_[next_].time_s <= time_s) ++next_;
    const Row &before = rows_[next_ - 1], &after = rows_[next_];
    const double share = (time_s - before.time_s) / std::max(after.time_s - before.time_s, 1e-9);
    if (std::abs(share - 0.5) > 1.5 && !holds_ends_) return 0;
    if (before.hz == 0 || after.hz == 0) return share < 0.5 ? before.hz : after.hz;
    return std::lerp(before.hz, after.hz, std::clamp(share, 0.0, 1.0));
  }

  double constant_hz_, first_s_ = 0, rate_hz_ = 0, made_ = 0;
  bool holds_ends_ = false;
  std::vector<Row> rows_;
  std::size_t next_ = 1;
};

const Register<GivenF0> given_f0_type;

}  // namespace
}  // namespace tonotope
