version: 1
about: A loud tone is cut off at the limit, and still stimulates its own channel.
graph: graph.yaml
set: {limit: 0.02}
stimulus: {type: tone, hz: 1000, level_db_spl: 80}
expect:
  - {wire: changed, min: -0.02, max: 0.02}
  - {wire: strategy.magnitudes, strongest_column: 7}
