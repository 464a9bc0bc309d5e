version: 1
about: Table 1 of Lee, McDermott and Holmes (2002). The 24 notes from A2, 2 s each, in white noise.
graph: $graph
set: {voicing: false}
stimulus:
  nodes:
    noise: {type: noise, sample_rate_hz: $rate, duration_s: 52.8, level_db_spl: $noise_db}
    scale: {type: given-f0, in: noise, track: scale.csv}
    notes: {type: harmonics, in: [noise, scale], amplitudes: $harmonics, phases: random}
    sum:   {type: add, in: [notes, noise]}
measure:
  truth: {type: given-f0, in: audio, track: scale-steady.csv}
  score: {type: f0-accuracy, in: [f0, truth], align: true}
expect:
  - {wire: score, column: pitch, last: {at_least: $percent}}
cases:
  - {graph: f0/sieve, rate: 8000, harmonics: [1], noise_db: 65, percent: 96.5}
  - {graph: f0/sieve, rate: 8000, harmonics: [1, 1, 1], noise_db: 65, percent: 99}
  - {graph: f0/sieve, rate: 8000, harmonics: [0, 1, 1, 1, 1], noise_db: 65, percent: 98}
  - {graph: f0/sieve, rate: 8000, harmonics: [1], noise_db: 35, percent: 99.5}
  - {graph: f0/sieve, rate: 8000, harmonics: [1, 1, 1], noise_db: 35, percent: 99.5}
  - {graph: f0/seevoc, rate: 8000, harmonics: [1], noise_db: 65, percent: 97}
  - {graph: f0/seevoc, rate: 8000, harmonics: [1, 1, 1], noise_db: 65, percent: 99}
  - {graph: f0/seevoc, rate: 8000, harmonics: [0, 1, 1, 1, 1], noise_db: 65, percent: 98}
  - {graph: f0/seevoc, rate: 8000, harmonics: [1], noise_db: 35, percent: 99.5}
  - {graph: f0/seevoc, rate: 8000, harmonics: [1, 1, 1], noise_db: 35, percent: 99.5}
  - {graph: f0/scfb, rate: 16000, harmonics: [1], noise_db: 65, percent: 98}
  - {graph: f0/scfb, rate: 16000, harmonics: [1, 1, 1], noise_db: 65, percent: 98}
  - {graph: f0/scfb, rate: 16000, harmonics: [0, 1, 1, 1, 1], noise_db: 65, percent: 98}
