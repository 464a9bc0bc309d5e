version: 1
about: >
  Harmonics of 100 Hz with amplitudes 0.001 k. Channel 10, from 1312.5 to 1562.5 Hz, holds the
  14th and 15th; channel 1 the 2nd and 3rd.
graph: hsse
set: {<<: {pitch: f0/given, f0.hz: 100, pre_emphasis: false, agc: false, filter: hann, taps: 640},
      quantum_hz: 10, allocation: $rule, harmonic_set: $set, demodulator: $form}
stimulus: {type: harmonics, f0_hz: 100, rolloff: -1, top_hz: 1600, rms: 0.0273496, duration_s: 0.3}
expect:
  - &steady {wire: mapped, from_s: 0.1, to_s: 0.2, within: 0.00003, column: 10, mean: $tenth}
  - {<<: *steady, column: 1, mean: $first}
cases:
  - {form: demodulator, rule: combine, set: all, tenth: 0.020518, first: 0.003606}
  - {form: fft-demodulator, rule: largest, set: all, tenth: 0.015, first: 0.003}
  - {form: demodulator, rule: first, set: all, tenth: 0.014, first: 0.002}
  - {form: demodulator, rule: first, set: odd, tenth: 0.015, first: 0.003}
  - {form: demodulator, rule: combine, set: prime, tenth: 0, first: 0.003606}
  - {form: demodulator, rule: combine, set: lowest, tenth: 0, first: 0.003606}
