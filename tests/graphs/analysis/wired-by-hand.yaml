version: 1
about: >
  A 250 Hz sine of power 0.01 has the autocorrelation 0.01 cos(2 pi f lag), and taps that cancel
  a period T give it the power gain 4 sin^2(pi f T), which is 2 for 1000 Hz.
graph:
  inputs: {audio: audio}
  nodes:
    r:     {type: correlation, in: audio, window_s: $window_s, max_lag_s: 0.002}
    other: {type: given-f0, in: audio, hz: 1000}
    taps:  {type: cancelling-taps, in: other}
    power: {type: combination, in: [audio, taps], align: true, window_s: 0.02, max_lag_s: 0}
    left:  {type: cancel, in: audio, taps: [[1, 0, 1], [1, -0.001, -1]]}
  outputs: {r: r}
stimulus: {type: tone, hz: 250, rms: 0.1, duration_s: 4}
expect:
  - &steady {from_s: 1.2, to_s: 2.8, within: 0.1%, column: lag_0_ms, near: 0.01}
  - {<<: *steady, column: lag_2_ms, near: -0.01}
  - {<<: *steady, wire: power, near: 0.02}
  - {wire: left, from_s: 1, to_s: 3, rms: 0.14142, within: 0.1%}
cases: [{window_s: 0.02}, {window_s: 2}]
