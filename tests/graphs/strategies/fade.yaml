version: 1
about: At 1000 pulses a second, the depth fades out between 250 and 333 Hz.
graph: f0mod
set: {pitch: f0/given, f0.hz: $hz, rate_hz: 1000}
stimulus: {type: noise}
expect: [{wire: modulated.carrier, from_s: 0.05, to_s: 0.9, min: $trough, within: 0.005}]
cases: [{hz: 243, trough: 0}, {hz: 291.67, trough: 0.5}, {hz: 340, trough: 1}]
