version: 1
about: ACE as a subgraph, with inner wires as outputs
inputs:
  audio: audio
nodes:
  clean:    {type: high-pass, in: audio, cutoff_hz: 300}
  strategy: {graph: ace, in: clean, expose: true}
outputs:
  pulses: strategy.pulses
  magnitudes: strategy.implant.magnitudes
  selection: strategy.chosen.selection
