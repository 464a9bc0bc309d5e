version: 1
about: A tone's envelope is expanded around 0.01, and its channel stays the strongest.
graph: power-law.yaml
set: {pre_emphasis: false}
stimulus: {type: tone, hz: 1000, rms: $rms}
expect:
  - {wire: envelopes, column: 7, from_s: 0.1, to_s: 0.9, mean: $expanded, within: 1%}
  - {wire: magnitudes, strongest_column: 7}
cases:
  - {rms: 0.00707107, expanded: 0.01}      # amplitude 0.01 stays
  - {rms: 0.00176777, expanded: 0.00125}   # a quarter of that becomes an eighth
