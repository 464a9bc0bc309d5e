version: 1
about: A tone comes back at its own frequency, or where Greenwood's function puts it 3 mm further on.
graph: ace
set: {vocoder: vocoders/sine, maxima: 1, pre_emphasis: false, shift_mm: $mm}
stimulus: {type: tone, hz: 1000, level_db_spl: 55, duration_s: 1}
expect:
  - {wire: sound, from_s: 0.1, to_s: 0.9, dominant_hz: $hz, within: 2}
  - {wire: sound, from_s: 0.1, to_s: 0.9, rms: 0.00707, within: 0.5 dB}
cases: [{mm: 0, hz: 1000}, {mm: 3, hz: 1588.3}]
