version: 1
about: From a coarse pitch of 400 Hz, half of it first falls under 110 Hz after three reruns.
graph: f0/seevoc
set: {coarse_hz: 400}
stimulus:
  - {type: tone, hz: 110, sample_rate_hz: 8000}
  - {type: noise, level_db_spl: 35, sample_rate_hz: 8000}
expect:
  - {wire: entries.reruns, from_s: 0.02, to_s: 0.98, near: 3}
