version: 1
about: On odd harmonics at 65 dB SPL, HSSE finds F0 and encodes it, and ACE shows nothing of it.
graph: $graph
stimulus: {type: harmonics, f0_hz: $hz, series: odd, duration_s: 0.8}
measure: {cue: {type: pitch-cue, in: magnitudes, hz: $hz}}
expect: [{wire: cue, column: vector_strength, from_s: 0.35, to_s: 0.5, range: $vs}]
cases:
  - {graph: hsse, hz: 120, vs: [0.6, 1]}
  - {graph: hsse, hz: 165, vs: [0.6, 1]}
  - {graph: hsse, hz: 200, vs: [0.6, 1]}
  - {graph: hsse, hz: 262, vs: [0.6, 1]}
  - {graph: hsse, hz: 330, vs: [0.6, 1]}
  - {graph: hsse, hz: 380, vs: [0.6, 1]}
  - {graph: ace, hz: 120, vs: [0, 0.1]}
  - {graph: ace, hz: 165, vs: [0, 0.1]}
  - {graph: ace, hz: 200, vs: [0, 0.1]}
  - {graph: ace, hz: 262, vs: [0, 0.1]}
  - {graph: ace, hz: 330, vs: [0, 0.1]}
  - {graph: ace, hz: 380, vs: [0, 0.1]}
