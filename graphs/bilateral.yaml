version: 1
about: A strategy in each ear, on one clock. Settings under left. and right. are for one ear alone.
role: strategy
ears: [left, right]
params:
  strategy:    {default: ace, about: any strategy}
  link_agc:    {default: false, about: whether the louder ear sets the gain of both}
  link_maxima: {default: false, about: whether both keep the same channels}
  link_pitch:  {default: false, about: whether both take F0 from the sum of the ears}
inputs:
  audio: {kind: audio, channels: 2}
nodes:
  ears:         {type: split, in: audio}
  both:         {type: sum-columns, in: audio, only_if: $link_pitch}
  left_sound:   {type: gain, in: left.front.microphone, only_if: $link_agc}
  right_sound:  {type: gain, in: right.front.microphone, only_if: $link_agc}
  left_levels:  {type: gain, in: left.channels, only_if: $link_maxima}
  right_levels: {type: gain, in: right.channels, only_if: $link_maxima}
  left:
    graph: $strategy
    in: {audio: ears.chosen, agc_link: right_sound, maxima_link: right_levels, pitch_link: both}
    expose: true
  right:
    graph: $strategy
    in: {audio: ears.rest, agc_link: left_sound, maxima_link: left_levels, pitch_link: both}
    expose: true
  sound:        {type: merge, in: [left.sound, right.sound], align: true}
outputs:
  sound: sound
  left_pulses: left.pulses
  right_pulses: right.pulses
  left_magnitudes: left.magnitudes
  right_magnitudes: right.magnitudes
