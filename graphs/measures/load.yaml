version: 1
about: How many pulses there are, and how much charge they carry.
role: measure
inputs: {pulses: pulses}
nodes:
  load: {type: stimulation-load, in: pulses}
outputs: {load: load}
figures:
  pulses_per_s:
    {position: 1, reported: pulses, title: Pulses a second, decimals: 0,
     about: "without idle ones"}
  charge_uc_per_s:
    {position: 2, reported: charge, title: Charge (µC a second), decimals: 1,
     about: "of the pulses' first phases, with the strategy's own map"}
