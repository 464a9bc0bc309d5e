# No shipped graph uses this. It stays for the graphs that were written with release 0.2.
version: 1
about: The mean loudness at the model nerve, and how often a reference F0 can be read back there.
inputs:
  pulses: pulses
  f0: f0
nodes:
  fitted:   {graph: parts/fitting, in: pulses, expose: true}
  nerve:    {graph: listener/nerve, in: fitted, expose: true}
  loudness: {type: running-mean, in: nerve.loudness}
  accuracy: {type: f0-accuracy, in: [nerve.f0, f0]}
  all:      {type: merge, in: [accuracy, loudness], align: true}
outputs:
  measures: all
  neurogram: nerve.neurogram
  decoded: nerve.f0
