version: 1
about: HSSE's vocoded sound of a 200 Hz tone of odd harmonics has an F0 of 200 Hz.
graph: hsse
set: {vocoder: $vocoder}
stimulus: {type: harmonics, f0_hz: 200, series: odd, duration_s: 3}
measure:
  bands: {graph: envelopes/fft, in: sound, rate_hz: 1800}
  heard: {type: decode-f0, in: bands, window_s: 1}
expect: [{wire: heard, from_s: 0.7, to_s: 2.3, median: 200, within: 20 cents}]
cases: [{vocoder: vocoders/noise}, {vocoder: vocoders/sine}]
