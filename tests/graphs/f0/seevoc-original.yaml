version: 1
about: Eq. 1 finds a note at 30 dB SNR, given its true F0 as the coarse pitch.
graph: f0/seevoc
set: {criterion: original, coarse_hz: $hz, voicing: false}
stimulus:
  - {type: harmonics, f0_hz: $hz, amplitudes: $harmonics, phases: random, sample_rate_hz: 8000, duration_s: 2}
  - {type: noise, level_db_spl: 35, sample_rate_hz: 8000, duration_s: 2}
expect:
  - {from_s: 0.02, to_s: 1.98, near: $hz, within: 50 cents, share: 0.99}
cases:
  - {hz: 110, harmonics: [1]}
  - {hz: 116.54, harmonics: [1, 1, 1]}
  - {hz: 233.08, harmonics: [1]}
  - {hz: 415.3, harmonics: [1, 1, 1]}
