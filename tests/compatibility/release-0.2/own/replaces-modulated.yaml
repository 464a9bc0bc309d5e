version: 1
about: F0mod with a square carrier
base: f0mod
nodes:
  modulated: {graph: parts/modulator, in: {envelopes: channels, f0: f0, depth: depth}, shape: square,
              expose: true}
