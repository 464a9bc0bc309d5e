version: 1
about: The follow-up filter. It takes beats out of envelopes, and keeps them from going negative.
params:
  follow_up_hz:    {default: 60, about: the cut-off of the follow-up filter}
  follow_up_order: {default: 4, about: its order}
inputs:
  envelopes: envelopes
nodes:
  smooth:   {type: low-pass, in: envelopes, cutoff_hz: $follow_up_hz, order: $follow_up_order}
  positive: {type: rectify, in: smooth, wave: half}
outputs:
  envelopes: positive
