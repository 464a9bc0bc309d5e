# No shipped graph uses this. It stays for the graphs that were written with release 0.2.
version: 1
about: How often a reference F0 can be read back from the charge and timing of pulses.
inputs:
  pulses: pulses
  f0: f0
nodes:
  accuracy: {graph: measures/pitch-at-electrodes, in: [pulses, f0]}
outputs:
  scores: accuracy
  decoded: accuracy.electrode_f0
