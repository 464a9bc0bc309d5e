version: 1
about: ACE on sound that has passed through the node clip.
params:
  limit: {default: 0.01, about: the largest sample that passes}
inputs:
  audio: audio
nodes:
  changed:  {type: clip, in: audio, limit: $limit}
  strategy: {graph: ace, in: changed, expose: true}
outputs:
  pulses: strategy.pulses
  changed: changed
