version: 1
about: The measures of compare, for one strategy.
params:
  strategy: {default: ace, about: any graph with the outputs pulses and magnitudes}
inputs:
  audio: audio
nodes:
  strategy: {graph: $strategy, in: audio, expose: true}
  measures: {graph: parts/measures, in: [audio, strategy.pulses, strategy.magnitudes], expose: true}
outputs:
  measures: measures
  decoded: measures.decoded
