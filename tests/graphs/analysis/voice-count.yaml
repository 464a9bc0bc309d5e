version: 1
about: Silence, then one voice, then two, then noise.
graph: analysis/two-voices
set: {search: $search}
stimulus:
  - {type: harmonics, f0_hz: 131.3, start_s: 0.2, stop_s: 0.8, top_hz: 6400}
  - {type: harmonics, f0_hz: 100.7, start_s: 0.5, stop_s: 0.8, top_hz: 6400, phases: random}
  - {type: noise, start_s: 0.8}
expect:
  - {wire: voices, to_s: 0.15, near: 0}
  - {wire: voices, from_s: 0.25, to_s: 0.45, near: 1}
  - {wire: voices, from_s: 0.55, to_s: 0.75, near: 2}
  - {wire: voices, from_s: 0.85, to_s: 0.95, near: 0}
  - {column: f0_hz, from_s: 0.25, to_s: 0.45, near: 131.3, within: 0.01%}
  - {column: f0_hz, from_s: 0.55, to_s: 0.75, near: 100.7, within: 0.01%}
  - {column: second_f0_hz, from_s: 0.55, to_s: 0.75, near: 131.3, within: 0.01%}
cases: [{search: joint}, {search: iterative}]
