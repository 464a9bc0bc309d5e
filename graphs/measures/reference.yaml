version: 1
about: The F0 of the clean sound, against which other measures hold the stimulation.
role: measure
params:
  reference: {default: f0/tracker, about: the estimator whose F0 the stimulation is held against}
inputs: {clean: audio}
nodes:
  f0: {graph: $reference, in: clean}
outputs: {reference_f0: f0}
figures: {}
