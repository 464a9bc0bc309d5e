version: 1
about: The frozen graph, map and plugin give what their settings say.
graph: graph.yaml
params: [map.yaml]
set: {strategy: $strategy}
stimulus: {type: tone, hz: 1000, level_db_spl: 95, duration_s: 0.3}
measure:
  twice: {type: gain, in: flipped, gain_db: 6.0206}
expect:
  - {wire: flipped, min: -0.5, max: 0.5, dominant_hz: 1000, within: 0.1%}
  - {wire: twice, rms: 0.70711, within: 0.01 dB}
  - {wire: magnitudes, range: [0, 1], rate_hz: 1000}
  - {wire: pulses, rate_hz: 4000}
  - {wire: pulses, column: current_level, range: [0, 180], max: {at_least: 100}}
  - {wire: pulses, column: phase_width_us, near: 37}
  - {wire: pulses, column: mode, near: -1}
cases:
  - {strategy: ace}
  - {strategy: f0mod}
  - {strategy: hsse}
