version: 1
about: ACE with a small network on its envelopes
base: ace
after:
  envelopes: {type: network, weights: ../stored/gate.network}
