version: 1
about: With amplitudes of 2 to 1 and an rms of 0.1, two harmonics have powers of 0.008 and 0.002.
graph: analysis/adaptive-spectrum
set: {method: $method, fixed_axis: true}
stimulus: {type: harmonics, f0_hz: 187.5, amplitudes: [2, 1], rms: 0.1, phases: random, sample_rate_hz: 44100}
expect:
  - &steady {from_s: 0.1, to_s: 0.9, within: 0.2%, wire: harmonics, column: 1, near: 0.008}
  - {<<: *steady, column: 2, near: 0.002}
  - {<<: *steady, wire: spectrum, column: 281.25_hz, near: 0.004}
cases: [{method: tapered}, {method: paper}, {method: dft}]
