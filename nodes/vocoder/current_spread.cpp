#include <tonotope/kit.hpp>
#include <tonotope/listener_map.hpp>

#include "dsp/kernels/filter.hpp"

namespace tonotope {
namespace {

class CurrentSpread {
 public:
  static void declare(Declaration& node) {
    node.name("current-spread")
        .about(
            "Lets each channel's power reach its neighbours, falling with their distance along the "
            "array. The total power stays.");
    ListenerMap::read_from(node.input("envelopes")).kind("envelopes");
    node.output("envelopes").kind("envelopes");
    node.number("spread_db", 8)
        .range(0, 200)
        .unit("dB")
        .about("The fall from one electrode to the next.");
  }

  explicit CurrentSpread(Setup& setup) : powers_(setup.real_in().width()) {
    const std::size_t width = powers_.size(), row = dsp::padded(width);
    constexpr std::size_t kMostChannels = 2000;
    if (width > kMostChannels) refuse("", "expected at most ", kMostChannels, " channels");
    const std::optional<ListenerMap> map = ListenerMap::of(setup.in());
    const bool has_places = map && map->electrodes.size() == width;
    const auto place = [&](std::size_t c) {
      return has_places ? map->electrodes[c] : static_cast<double>(c);
    };
    shares_ = Buffer(width * row);
    for (std::size_t from = 0; from < width; ++from) {
      const std::span shares(&shares_[from * row], width);
      float total = 0;
      for (std::size_t to = 0; to < width; ++to)
        total += shares[to] = static_cast<float>(
            from_db(-2 * setup.number("spread_db") * std::abs(place(to) - place(from))));
      for (float& share : shares) share /= total;
    }
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      std::ranges::transform(block.in().frame(n), powers_.begin(), [](float x) { return x * x; });
      dsp::apply_bank(shares_.data(), powers_.size(), powers_.size(), powers_.data(),
                      block.out().frame(n).data());
    }
    for (float& power : block.out()) power = std::sqrt(power);
  }

 private:
  Buffer powers_, shares_;
};

const Register<CurrentSpread> current_spread_type;

}  // namespace
}  // namespace tonotope
