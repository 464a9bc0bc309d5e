version: 1
about: A given track is followed, and can be rounded to notes or to chroma.
graph: f0/given
set: {file: [[0, 100], [0.2, 120], [0.3, 0], [0.4, 900], [0.5, 900]]}
stimulus: {type: noise, sample_rate_hz: 44100}
measure:
  note:   {type: round-f0, in: f0}
  chroma: {type: round-f0, in: f0, to: chroma}
expect:
  - {from_s: 0.0995, to_s: 0.1005, near: 110}
  - {from_s: 0.251, to_s: 0.349, near: 0}
  - {from_s: 0.601, near: 0}
  - {wire: note, from_s: 0.08, to_s: 0.12, near: 110}
  - {wire: note, from_s: 0.4, to_s: 0.5, near: 880}
  - {wire: chroma, from_s: 0.4, to_s: 0.5, near: 440}
  - {wire: chroma, from_s: 0.26, to_s: 0.34, near: 0}
