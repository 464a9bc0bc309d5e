version: 1
about: F0mod and HSSE carry the pitch at any F0. The figures come from an independent prototype.
graph: $graph
params: cue-settings.yaml
set: {pitch: f0/given, f0.hz: $hz, bonus_db: 0}
stimulus: {type: harmonics, f0_hz: $hz, series: $series, phases: $phases, rms: 0.1, duration_s: 0.7}
measure:
  cue:     {type: pitch-cue, in: magnitudes, hz: $hz}
  decoded: {type: decode-f0, in: magnitudes}
expect:
  - &middle {from_s: 0.34, to_s: 0.41, wire: cue, column: vector_strength, mean: $vs, within: 0.03}
  - {<<: *middle, column: [modulation_depth, phase_agreement], mean: 1, within: 0.025}
  - {<<: *middle, wire: decoded, column: f0_hz, mean: $hz, within: 0.6%}
cases:
  - {graph: f0mod, hz: 100, series: all, phases: cosine, vs: 0.67}
  - {graph: f0mod, hz: 150, series: all, phases: cosine, vs: 0.63}
  - {graph: f0mod, hz: 200, series: all, phases: cosine, vs: 0.61}
  - {graph: f0mod, hz: 250, series: all, phases: cosine, vs: 0.6}
  - {graph: f0mod, hz: 300, series: all, phases: cosine, vs: 0.58}
  - {graph: f0mod, hz: 400, series: all, phases: cosine, vs: 0.58}
  - {graph: f0mod, hz: 100, series: odd, phases: cosine, vs: 0.67}
  - {graph: f0mod, hz: 150, series: odd, phases: cosine, vs: 0.61}
  - {graph: f0mod, hz: 200, series: odd, phases: cosine, vs: 0.6}
  - {graph: f0mod, hz: 250, series: odd, phases: cosine, vs: 0.57}
  - {graph: f0mod, hz: 300, series: odd, phases: cosine, vs: 0.53}
  - {graph: f0mod, hz: 400, series: odd, phases: cosine, vs: 0.56}
  - {graph: hsse, hz: 100, series: all, phases: cosine, vs: 0.85}
  - {graph: hsse, hz: 150, series: all, phases: cosine, vs: 0.85}
  - {graph: hsse, hz: 200, series: all, phases: cosine, vs: 0.82}
  - {graph: hsse, hz: 250, series: all, phases: cosine, vs: 0.81}
  - {graph: hsse, hz: 300, series: all, phases: cosine, vs: 0.81}
  - {graph: hsse, hz: 400, series: all, phases: cosine, vs: 0.81}
  - {graph: hsse, hz: 100, series: odd, phases: cosine, vs: 0.86}
  - {graph: hsse, hz: 150, series: odd, phases: cosine, vs: 0.86}
  - {graph: hsse, hz: 200, series: odd, phases: cosine, vs: 0.8}
  - {graph: hsse, hz: 250, series: odd, phases: cosine, vs: 0.8}
  - {graph: hsse, hz: 300, series: odd, phases: cosine, vs: 0.8}
  - {graph: hsse, hz: 400, series: odd, phases: cosine, vs: 0.79}
  - {graph: f0mod, hz: 200, series: all, phases: random, vs: [0.5, 1]}
  - {graph: hsse, hz: 200, series: all, phases: random, vs: [0.5, 1]}
  - {graph: hsse-phase, hz: 200, series: all, phases: random, vs: [0.5, 1]}
