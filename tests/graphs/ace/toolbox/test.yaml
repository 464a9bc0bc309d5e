version: 1
about: >
  The stored results beside this file were computed from input.wav by Cochlear's Nucleus Toolbox
  5.1.4, in double precision under GNU Octave 7.3.
graph: ace
params: params.yaml
stimulus: {file: input.wav}
expect:
  - {wire: envelopes, equals: envelopes.npy, within: 2e-7}
  - {wire: pulses, equals: pulses.seq.csv}
