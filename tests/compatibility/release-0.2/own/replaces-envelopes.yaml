version: 1
about: ACE with Hilbert envelopes
base: ace
nodes:
  envelopes: {graph: envelopes/hilbert, in: front, expose: true}
