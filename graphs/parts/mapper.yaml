version: 1
about: An envelope for each electrode, from the harmonics that lie in its band.
base: parts/bands
params:
  harmonic_set:  {default: all, about: "all, or as many as maxima of the lowest, odd or prime"}
  harmonic_list: {about: "the harmonics to keep, in place of a set"}
  maxima:        {about: "channels stimulated in each frame; 8, or all if there are fewer"}
  allocation:    {default: combine, about: "of several in a band: combine, first or largest"}
  hold_percent:  {default: 3, about: how far F0 moves before harmonics change channels}
inputs:
  harmonics: harmonics
  f0: f0
  phases: {kind: phases, optional: true}
nodes:
  picked: {type: pick-harmonics, in: harmonics, set: $harmonic_set, list: $harmonic_list,
           count: $maxima}
  mapped: {type: allocate, in: [picked, f0, phases], align: true, rule: $allocation,
           expose: [hold_percent, electrodes, bands, band_edges_hz]}
outputs:
  envelopes: mapped
  phases: mapped.phases
