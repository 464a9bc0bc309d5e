version: 1
about: How a strategy's stimulation compares with the sound. The figures go into a run's summary.
params:
  reference: {default: f0/tracker, about: the estimator whose F0 the stimulation is held against}
inputs:
  audio: audio
  pulses: pulses
  magnitudes: magnitudes
nodes:
  f0:       {graph: $reference, in: audio}
  cue:      {graph: measures/modulation, in: [magnitudes, f0]}
  accuracy: {graph: measures/pitch-in-magnitudes, in: [magnitudes, f0]}
  fidelity: {graph: measures/envelope-fidelity, in: [magnitudes, audio]}
  load:     {graph: measures/load, in: pulses}
  all:      {type: merge, in: [cue, accuracy, fidelity, load], align: true}
outputs:
  measures: all
  f0: f0
  decoded: accuracy.decoded_f0
