version: 1
about: What pulses may sound like, as sines that follow them. It is no model of a listener.
base: vocoders/noise
nodes:
  carriers: {type: band-carriers, in: smooth, carrier: sine, expose: [shift_mm, seed]}
