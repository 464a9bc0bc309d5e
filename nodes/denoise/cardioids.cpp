#include <tonotope/kit.hpp>

#include "dsp/fir.hpp"
#include "dsp/sinc.hpp"

namespace tonotope {
namespace {

class Cardioids {
 public:
  static void declare(Declaration& node) {
    node.name("cardioids")
        .about(
            "Two back-to-back cardioids from two omnidirectional microphones in line (Elko and "
            "Pong "
            "1995). Each subtracts the other microphone, delayed by the sound's time between them. "
            "Both are equalised to be flat on their axis from 200 Hz up.");
    node.input("audio").kind("audio").about("The front microphone, then the rear one.");
    node.output("forward").kind("audio").about("Deaf to the rear.");
    node.output("backward").kind("audio").about("Deaf to the front.");
    node.number("spacing_mm", 12).range(2, 25).unit("mm").about("Between the microphones.");
  }

  explicit Cardioids(Setup& setup) : sides_{Side(setup), Side(setup)} {
    for (const std::size_t output : {0, 1}) {
      // The difference is late by the time between the microphones, and the integrator early.
      setup.out(output)
          .holds("audio", {{}})
          .waits(kReach + equaliser_half(setup))
          .lags(travel_s(setup) * setup.in().rate_hz() - 0.5);
      sides_[output].is_wanted = setup.out(output).wanted;
    }
  }

  void process(const Block& block) {
    const InFrames in = block.in();
    const std::size_t held_back = in.frames() - block.out().frames();
    for (std::size_t done = 0; done < in.frames(); done += kPiece) {
      const std::size_t count = std::min(kPiece, in.frames() - done);
      const std::size_t skipped = std::min(count, held_back - std::min(held_back, done));
      for (std::size_t n = 0; n < count; ++n) {
        microphones_[0][n] = in.frame(done + n)[0];
        microphones_[1][n] = in.frame(done + n)[1];
        compare(microphones_[0][n], microphones_[1][n]);
      }
      for (const std::size_t s : {0, 1}) {
        if (!sides_[s].is_wanted) continue;
        const float* result = sides_[s].process(microphones_[s], microphones_[1 - s], count);
        if (skipped < count)
          std::transform(result + skipped, result + count,
                         &block.out(s)[done + skipped - held_back], bounded);
      }
    }
  }

  void report(const Report& report) const {
    constexpr double kLeastShare = 1e-7;
    const auto [weaker, stronger] = std::minmax(front_energy_, rear_energy_);
    if (stronger == 0) return;
    if (weaker <= kLeastShare * stronger) {
      report.warn(text(
          "cardioids: channel ", front_energy_ < rear_energy_ ? 1 : 2,
          " is silent, so the result has no direction; it needs a front and a rear microphone"));
    } else if (shared_energy_ * shared_energy_ >= (1 - kMostUnshared) * weaker * stronger) {
      report.warn(
          "cardioids: both channels are the same but for a gain, so the sound seems to come from "
          "the side and may be cancelled; it needs a front and a rear microphone");
    }
  }

 private:
  /// Of the power. Two microphones 2 mm apart differ by more, from 100 Hz up on their axis.
  static constexpr double kMostUnshared = 1e-5;
  static constexpr std::size_t kPiece = 256;
  static constexpr auto kReach = static_cast<std::size_t>(dsp::SincInterpolator::kReach);
  static constexpr double kSoundMmPerS = 343'000, kCornerHz = 60;

  void compare(double front, double rear) {
    front_energy_ += front * front;
    rear_energy_ += rear * rear;
    shared_energy_ += front * rear;
  }

  static double travel_s(const Setup& setup) { return setup.number("spacing_mm") / kSoundMmPerS; }
  static std::size_t equaliser_half(const Setup& setup) {
    constexpr double kHalfS = 0.0004;
    return static_cast<std::size_t>(std::ceil(kHalfS * setup.in().rate_hz()));
  }

  /// Taps that delay by kReach samples and `frames` more.
  static std::vector<double> delay_taps(double frames) {
    const auto whole = static_cast<std::size_t>(frames) + 1;
    const auto kernel = dsp::SincInterpolator().kernel(static_cast<double>(whole) - frames);
    std::vector<double> taps(whole, 0);
    taps.insert(taps.end(), kernel.rbegin(), kernel.rend());
    return taps;
  }

  /// The difference has the gain 2 sin(w T). An integrator undoes most of that, and this the rest.
  static std::vector<double> equaliser_taps(const Setup& setup) {
    constexpr double kStepHz = 250, kFlatToHz = 5500;
    const double rate_hz = setup.in().rate_hz();
    std::vector<double> hz, db;
    for (int step = 1; step * kStepHz < rate_hz / 2; ++step) {
      hz.push_back(step * kStepHz);
      const double held_hz = std::min(hz.back(), kFlatToHz);
      db.push_back(
          to_db(std::sin(kPi * held_hz / rate_hz) / std::sin(kTwoPi * held_hz * travel_s(setup))));
    }
    return dsp::taps_through(hz, db, rate_hz, equaliser_half(setup));
  }

  static const Setup& checked(const Setup& setup) {
    constexpr double kLeastRateHz = 8000;
    if (setup.real_in().width() != 2)
      refuse("", "expected two channels, but found ", setup.in().width());
    if (setup.in().rate_hz() < kLeastRateHz)
      refuse("", "expected a rate of at least ", kLeastRateHz, " Hz");
    return setup;
  }

  class Side {
   public:
    explicit Side(const Setup& setup)
        : near_(delay_taps(0)),
          far_(delay_taps(travel_s(checked(setup)) * setup.in().rate_hz())),
          equaliser_(equaliser_taps(setup)),
          kept_(std::exp(-kTwoPi * kCornerHz / setup.in().rate_hz())) {}

    const float* process(const Buffer& near, const Buffer& far, std::size_t count) {
      near_.process(near.data(), count, first_.data(), count);
      far_.process(far.data(), count, second_.data(), count);
      for (std::size_t n = 0; n < count; ++n) {
        integral_ = kept_ * integral_ + (first_[n] - second_[n]);
        first_[n] = static_cast<float>(integral_);
      }
      equaliser_.process(first_.data(), count, second_.data(), count);
      return second_.data();
    }

    bool is_wanted = false;

   private:
    dsp::Fir near_, far_, equaliser_;
    double kept_, integral_ = 0;
    Buffer first_{kPiece}, second_{kPiece};
  };

  double front_energy_ = 0, rear_energy_ = 0, shared_energy_ = 0;
  std::array<Side, 2> sides_;
  std::array<Buffer, 2> microphones_{Buffer(kPiece), Buffer(kPiece)};
};

const Register<Cardioids> cardioids_type;

}  // namespace
}  // namespace tonotope
