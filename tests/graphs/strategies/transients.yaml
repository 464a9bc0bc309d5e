version: 1
about: An onset is left unmodulated, and a steady low voice is no onset.
graph: f0mod
set: {transients: true, pitch: f0/given, f0.hz: 60}
stimulus:
  - {type: harmonics, f0_hz: 60, level_db_spl: 40}
  - {type: noise, level_db_spl: 60, start_s: 0.5}
expect:
  - {wire: depth, from_s: 0.1, to_s: 0.49, near: 1}
  - {wire: depth, from_s: 0.5, to_s: 0.51, near: 0}
  - {wire: depth, from_s: 0.53, to_s: 0.95, near: 1}
