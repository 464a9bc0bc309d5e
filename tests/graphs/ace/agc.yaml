version: 1
about: A loud tone's peaks are held at the knee, 10^((65 + 11 - 95) / 20) / sqrt(2).
graph: ace
stimulus: {type: tone, hz: 1000, level_db_spl: 90, duration_s: 0.3}
expect:
  - {wire: front, from_s: 0.05, to_s: 0.25, max: 0.0793387, within: 2%}
