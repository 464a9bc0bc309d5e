version: 1
about: Sources have the level and the frequency that they are asked for.
graph: {nodes: {sound: $source}, outputs: {sound: sound}}
expect:
  - {rms: 0.1, within: 2%, frames: 16000}
  - {from_s: 0.49, to_s: 0.51, dominant_hz: $hz, within: 2%}
cases:
  - {source: {type: tone, hz: 440, level_db_spl: 78.0103}, hz: 440}
  - {source: {type: sweep, from_hz: 250, to_hz: 4000, rms: 0.1}, hz: 1000}
  - {source: {type: harmonics, f0_hz: 150, to_f0_hz: 600, phases: random, rms: 0.1}, hz: 300}
  - {source: {type: harmonics, f0_hz: 300, amplitudes: [0, 0, 1], rms: 0.1}, hz: 900}
  - {source: {type: harmonics, f0_hz: 250, formants: [[1250, 50]], rms: 0.1}, hz: 1250}
