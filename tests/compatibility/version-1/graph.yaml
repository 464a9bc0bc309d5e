version: 1
about: Every key of the format, around a strategy.
params:
  scale:    {default: 0.5, about: a parameter with a default}
  boost_db: {about: one without}
  trim_db:  0
  strategy: {default: ace}
  echo:     {default: false}
inputs:
  audio: audio
  side:  {kind: audio, optional: true}
nodes:
  flipped: {type: negate, in: side or audio, scale: $scale, about: from negate.c}
  boosted: {type: gain, in: flipped, gain_db: $boost_db or $trim_db}
  muted:   {type: gain, in: boosted, when: $echo, gain_db: -200}
  absent:  {type: gain, in: boosted, only_if: $echo}
  late:    {type: delay, in: boosted, delay_s: 0.001}
  sum:     {type: add, in: [muted, late], align: true}
  coder:   {graph: $strategy, in: {audio: muted}, expose: true}
outputs:
  pulses: coder.pulses
  magnitudes: coder.magnitudes
  flipped: flipped
  sum: sum
