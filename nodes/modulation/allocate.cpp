#include <tonotope/kit.hpp>

#include "dsp/bands.hpp"
#include "dsp/f0.hpp"

namespace tonotope {
namespace {

class Allocate {
 public:
  static void declare(Declaration& node) {
    node.name("allocate")
        .about(
            "The mapper: gives each harmonic to the channel whose band it lies in (Ganter 2016, "
            "section 4.8). A band with none is 0.");
    node.input("harmonics")
        .reads(facts::kSampleRate)
        .kind("harmonics")
        .about("Amplitudes, real or complex.");
    node.input("f0").kind("f0");
    node.input("phases").kind("phases").optional().about("One for each harmonic.");
    node.output("envelopes").kind("envelopes");
    node.output("phases").kind("phases").about(
        "For each channel, that of its largest harmonic; with the rule first, of its first.");
    node.output("channels")
        .kind("values")
        .about("For each harmonic, its channel from 1, or 0 for none.");
    node.choice("rule", "combine first largest")
        .about(
            "Of several in a band: the root of their summed squares, the lowest that is not 0, or "
            "the largest.");
    node.number("hold_percent", 3)
        .range(0, 50)
        .unit("%")
        .about("Harmonics stay in their channels until F0 has moved this far.");
    dsp::declare_bands(node);
  }

  explicit Allocate(Setup& setup)
      : is_complex_(setup.in().is_complex),
        combines_(setup.word("rule") == "combine"),
        takes_first_(setup.word("rule") == "first"),
        lists_(setup.out(2).wanted),
        hold_(setup.number("hold_percent") / 100),
        harmonics_(setup.in().width()),
        bands_(dsp::read_bands(setup, setup.in().fact(facts::kSampleRate, 16000))),
        starts_(bands_.size() + 1) {
    if (setup.in().unit == "power")
      refuse("", "expected the amplitudes of harmonics, but found their powers");
    if (setup.wired(2) && setup.real_in(2).width() != harmonics_)
      refuse("", "expected a phase for each harmonic");
    setup.out(0).holds("envelopes", bands_);
    setup.out(1).holds("phases", setup.wired(2) ? bands_ : std::vector<Column>{}, "cycles");
    setup.out(2).holds("values", setup.in().columns);
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const double hz = dsp::f0_in(block.in(1), n);
      if (hz > 0 && std::abs(hz - held_hz_) > hold_ * held_hz_) hold(hz);
      const float* z = block.in().frame(n).data();
      const auto powers = block.out(0).frame(n);
      if (combines_ && !is_complex_ && !block.in(2)) {
        sum_squares(z, powers);
      } else {
        for (std::size_t c = 0; c < powers.size(); ++c) {
          const auto [power, leader] = gather(z, c);
          powers[c] = power;
          if (block.in(2)) block.out(1).frame(n)[c] = block.in(2).frame(n)[leader];
        }
      }
      if (lists_) list_channels(block.out(2).frame(n));
    }
    for (float& power : block.out(0)) power = std::sqrt(power);
  }

 private:
  /// Finds the index of each band's first harmonic.
  void hold(double hz) {
    held_hz_ = hz;
    for (std::size_t c = 0; c < starts_.size(); ++c) {
      const double edge_hz = c < bands_.size() ? bands_[c].low_hz : bands_.back().high_hz;
      starts_[c] = std::min(harmonics_,
                            static_cast<std::size_t>(std::max(std::ceil(edge_hz / hz), 1.0)) - 1);
    }
  }

  /// The usual case of `gather`, which needs no leader.
  void sum_squares(const float* z, std::span<float> powers) const {
    const std::size_t* start = starts_.data();
    for (float& power : powers) {
      float sum = 0;
#pragma GCC unroll 1
      for (std::size_t k = start[0]; k < start[1]; ++k) sum += z[k] * z[k];
      power = sum;
      ++start;
    }
  }

  /// A band's power, and the index of the harmonic that leads it.
  std::pair<float, std::size_t> gather(const float* z, std::size_t band) const {
    float sum = 0, most = 0;
    std::size_t leader = 0;
    for (std::size_t k = starts_[band]; k < starts_[band + 1] && !(takes_first_ && most > 0); ++k) {
      const float power =
          is_complex_ ? z[2 * k] * z[2 * k] + z[2 * k + 1] * z[2 * k + 1] : z[k] * z[k];
      sum += power;
      leader = power > most ? k : leader;
      most = std::max(most, power);
    }
    return {combines_ ? sum : most, leader};
  }

  void list_channels(std::span<float> out) const {
    std::ranges::fill(out, 0.0F);
    for (std::size_t c = 0; c < bands_.size(); ++c)
      std::fill(out.data() + starts_[c], out.data() + starts_[c + 1], static_cast<float>(c + 1));
  }

  bool is_complex_, combines_, takes_first_, lists_;
  double hold_, held_hz_ = 0;
  std::size_t harmonics_;
  std::vector<Column> bands_;
  std::vector<std::size_t> starts_;
};

const Register<Allocate> allocate_type;

}  // namespace
}  // namespace tonotope
