# No shipped graph uses this. It stays for the graphs that were written with release 0.2.
version: 1
about: From envelopes to the pulses of one listener's implant.
inputs:
  envelopes: envelopes
  selection: {kind: selection, optional: true}
nodes:
  loudness: {graph: parts/loudness, in: envelopes, expose: true}
  implant:  {graph: parts/pulses, in: [loudness, selection], expose: true}
outputs:
  pulses: implant
  magnitudes: loudness
