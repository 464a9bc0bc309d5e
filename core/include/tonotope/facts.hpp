/// Facts are numbers that hold for a whole stream, such as its calibration. A node sets them on an
/// output, and they flow on to every stream made from it. Each shipped fact is declared here.
#pragma once

#include <string>

namespace tonotope {

struct Fact {
  const char* name;
  const char* about;

  /// So that a fact can be a key of `Stream::facts`.
  operator std::string() const { return name; }  // NOLINT(google-explicit-constructor)
};

namespace facts {

// Sound and spectra
inline constexpr Fact kFullScale{"full_scale_db_spl",
                                 "The level of a sine of amplitude 1, in dB SPL."};
inline constexpr Fact kSampleRate{"sample_rate_hz", "The rate of the sound that was analysed."};
inline constexpr Fact kWindow{"window",
                              "The window under which each spectrum was taken, sample by sample."};

// A listener's map; `ListenerMap` in listener_map.hpp reads and writes its electrodes, bands and
// levels
inline constexpr Fact kEnvelopeGain{
    "envelope_gain", "The factor that scaled envelopes of sound so that 1 is saturation."};
inline constexpr Fact kLoudnessGrowth{
    "loudness_growth", "The growth curve: its base level, saturation level and alpha."};
inline constexpr Fact kBands{"bands_hz", "The low edge, centre and high edge of each channel."};
inline constexpr Fact kPulsesPerFrame{"pulses_per_frame",
                                      "The time slots in one cycle of stimulation."};
inline constexpr Fact kPulseTiming{
    "pulse_timing_us",
    "The width of a pulse's first phase, its gap, and the least time from pulse to pulse."};
inline constexpr Fact kElectrodes{"electrodes", "The electrodes in use, lowest frequency first."};
inline constexpr Fact kTLevels{"t_levels", "The threshold of each channel, as a current level."};
inline constexpr Fact kCLevels{"c_levels", "The comfortable level of each channel."};
inline constexpr Fact kVolume{"volume",
                              "The share of the range from T to C that is used, from 0 to 1."};
inline constexpr Fact kFitted{
    "fitted_levels", "For T and for C, 1 if it was fitted to the model nerve, and otherwise 0."};

// A listener's map, where the implant counts in microamps
inline constexpr Fact kTCurrents{"t_levels_ua", "The threshold of each electrode in use."};
inline constexpr Fact kMCurrents{"m_levels_ua",
                                 "The most comfortable current of each electrode in use."};
inline constexpr Fact kCeilings{"max_currents_ua",
                                "The largest current that the map allows each electrode in use."};
inline constexpr Fact kTargets{"target_electrodes", "The electrode that each column is meant for."};

// The implant; `DeviceProfile` and `CurrentLaw` in device.hpp read and write these
inline constexpr Fact kPlaces{
    "electrode_places_mm",
    "How far each of the implant's electrodes lies from the cochlea's base."};
inline constexpr Fact kDeviceLimits{"device_limits",
                                    "The limits of the device profile on currents and times."};
inline constexpr Fact kCurrentLaw{
    "current_law",
    "The microamps at which the scale of current levels starts and ends, and 1 if level 0 is off."};

// Set by the reader of a pulse file, which holds no map
inline constexpr Fact kLeastLevel{"least_level",
                                  "The lowest current level in a pulse file, idle pulses apart."};
inline constexpr Fact kMostLevel{"most_level", "The highest current level in a pulse file."};
inline constexpr Fact kMostCurrent{"most_current_ua", "The largest current in a pulse file."};
inline constexpr Fact kMostElectrode{"most_electrode",
                                     "The highest electrode number in a pulse file."};

// The model of the nerve
inline constexpr Fact kFibrePlaces{
    "fibre_places_mm", "How far each fibre lies from the cochlea's base, fibre 0 first."};

// Between the nodes of one method
inline constexpr Fact kTopHz{"top_hz", "The highest frequency that SEEVOC searched for peaks."};
inline constexpr Fact kChannelLags{
    "channel_lags_s",
    "How far each channel of a filterbank lags behind the time stamps; negative if it is ahead."};
inline constexpr Fact kLoopLimit{
    "loop_limit", "The largest ratio by which a loop may leave its channel's centre."};
inline constexpr Fact kLoopGate{"loop_gate",
                                "The amplitude below which a loop does not follow its input."};
inline constexpr Fact kMaxDelay{"max_delay_s",
                                "The largest delay between the ears that can be reported."};
inline constexpr Fact kTapChannels{"tap_channels", "How many channels of sound the taps refer to."};
inline constexpr Fact kTapReach{"tap_reach_s", "The longest delay that any tap can have."};

}  // namespace facts
}  // namespace tonotope
