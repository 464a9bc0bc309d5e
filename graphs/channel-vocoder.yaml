version: 1
about: The vocoder of classic listening studies, from sound straight to sound at the same rate.
params:
  channels:  {default: 8, about: how many bands}
  carrier:   {default: noise, about: noise or sine}
  cutoff_hz: {default: 160, about: the fastest modulation that an envelope keeps}
  min_hz:    {default: 200, about: the lowest band edge}
  max_hz:    {default: 7000, about: "the highest band edge, at most half the sample rate"}
  spacing:   {default: greenwood, about: "of the edges: greenwood, log or linear"}
inputs:
  audio: audio
nodes:
  bands:     {type: spaced-filterbank, in: audio, order: 3, expose: [channels, min_hz, max_hz, spacing]}
  rectified: {type: rectify, in: bands, to_amplitude: true}
  envelopes: {graph: parts/follow-up, in: rectified, follow_up_hz: $cutoff_hz}
  carriers:  {type: band-carriers, in: envelopes, carrier: $carrier}
  modulated: {type: multiply, in: [carriers, envelopes]}
  sum:       {type: sum-columns, in: modulated}
  sound:     {type: from-start, in: sum}
outputs:
  sound: sound
  envelopes: envelopes
