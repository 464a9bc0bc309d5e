version: 1
about: Every estimator takes any rate and the same settings, and finds silence unvoiced.
graph: $graph
set: {min_hz: 50, max_hz: 1000, voicing: true}
stimulus: {type: harmonics, f0_hz: $hz, sample_rate_hz: 22050, start_s: 0.3, duration_s: 1}
expect:
  - {to_s: 0.2, column: [f0_hz, confidence], near: 0}
  - {from_s: 0.45, to_s: 0.9, near: $hz, within: 30 cents}
  - {column: confidence, range: [0, 1]}
cases:
  - {graph: f0/sieve, hz: 73.42}
  - {graph: f0/sieve, hz: 783.99}
  - {graph: f0/seevoc, hz: 60}
  - {graph: f0/seevoc, hz: 800}
  - {graph: f0/autocorrelation, hz: 60}
  - {graph: f0/autocorrelation, hz: 800}
  - {graph: f0/scfb, hz: 110}
  - {graph: f0/scfb, hz: 800}
  - {graph: f0/yin, hz: 60}
  - {graph: f0/yin, hz: 950}
  - {graph: f0/tracker, hz: 60}
  - {graph: f0/tracker, hz: 950}
