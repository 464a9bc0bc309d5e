version: 1
about: Slow amplitude modulation reaches the electrode.
graph: $strategy
stimulus: {type: tone, hz: 1000, level_db_spl: 50, modulation_hz: 30, modulation_depth: 0.5}
expect:
  - {wire: magnitudes, column: 7, from_s: 0.05, dominant_hz: 30, within: 0.1}
cases: [{strategy: ace}, {strategy: cis}]
