version: 1
about: What pulses may sound like, as bands of noise that follow them. It is no model of a listener.
params:
  sample_rate_hz: {default: 16000, about: the rate at which sound is analysed and made}
  shift_mm:       {default: 0, about: how far the vocoder's bands lie towards the base of the cochlea}
  seed:           {default: 1, about: for a vocoder's noise}
inputs:
  pulses: pulses
nodes:
  envelopes: {graph: parts/unmap, in: pulses, expose: true}
  smooth:    {type: frame-rate, in: envelopes, rate_hz: $sample_rate_hz, method: linear}
  carriers:  {type: band-carriers, in: smooth, carrier: noise, expose: [shift_mm, seed]}
  bands:     {type: multiply, in: [carriers, smooth]}
  sum:       {type: sum-columns, in: bands}
  sound:     {type: from-start, in: sum}
outputs:
  sound: sound
  envelopes: envelopes
