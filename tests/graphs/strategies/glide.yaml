version: 1
about: >
  F0 and sound meet at the same instant: on a glide of 2 octaves a second, the phase-tracking
  demodulator keeps the 20th harmonic within 0.3 dB even through the narrow Hann filter.
graph: analysis/harmonics
set: {filter: hann, f0.rate_hz: 400}
stimulus: {type: harmonics, f0_hz: 150, to_f0_hz: 300, rolloff: 0, top_hz: 6100, rms: 0.0316228, duration_s: 0.5}
expect: [{column: 20, from_s: 0.1, to_s: 0.4, near: 0.01, within: 0.3 dB}]
