# smooth-test.yaml
version: 1
about: Modulation at 100 Hz is in the envelopes, and gone behind the filter.
graph: smooth.yaml
stimulus: {type: tone, hz: 4000, modulation_hz: 100, modulation_depth: 1, level_db_spl: 50}
measure:
  plain:  {graph: envelopes/fft, in: front}
  before: {type: pitch-cue, in: plain, hz: 100}
  behind: {type: pitch-cue, in: envelopes, hz: 100}
expect:
  - {wire: before, column: vector_strength, last: {at_least: 0.3}}
  - {wire: behind, column: vector_strength, last: {at_most: 0.05}}
