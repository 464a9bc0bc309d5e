version: 1
about: From envelopes to magnitudes between 0 and 1.
inputs:
  envelopes: envelopes
nodes:
  growth: {type: loudness-growth, in: envelopes, expose: {except: [alpha]}}
outputs:
  magnitudes: growth
