version: 1
about: YIN finds a period within 0.05%, in a flat spectrum, a falling one and a vowel.
graph: f0/yin
stimulus: {<<: {type: harmonics, phases: random, top_hz: 6400, duration_s: 0.3}, f0_hz: $hz, rolloff: $rolloff, formants: $formants}
expect: [{from_s: 0.05, to_s: 0.25, near: $hz, within: 0.05%}]
cases:
  - {hz: 65, rolloff: 0, formants: &none [[1, 100000]]}
  - {hz: 217.7, rolloff: 0, formants: *none}
  - {hz: 394, rolloff: 0, formants: *none}
  - {hz: 65, rolloff: 1, formants: *none}
  - {hz: 371.3, rolloff: 1, formants: *none}
  - {hz: 137.3, rolloff: 0, formants: &vowel [[730, 90], [1090, 110], [2440, 170], [3400, 250]]}
  - {hz: 311.1, rolloff: 0, formants: *vowel}
  - {hz: 394, rolloff: 0, formants: *vowel}
