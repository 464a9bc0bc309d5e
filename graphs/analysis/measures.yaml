version: 1
about: The measures of compare, for one strategy.
params:
  strategy: {default: ace, about: a strategy for one ear; compare also takes two}
inputs:
  audio: audio
nodes:
  strategy: {graph: $strategy, in: audio, expose: true}
  measures: {graph: parts/measures, in: [audio, strategy.pulses, strategy.magnitudes], expose: true}
outputs:
  measures: measures
  decoded: measures.decoded
