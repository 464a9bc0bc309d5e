version: 1
about: What a device profile may say. What it leaves out is as narrow as on a Nucleus implant.
closed: true
params:
  array_size:       {default: 22, about: the electrodes that the implant has}
  numbering:        {default: from_base, about: "the end at which electrode 1 lies: from_base or from_apex"}
  basal_place_mm:   {default: 7, about: how far the most basal electrode lies from the base of the cochlea}
  spacing_mm:       {default: 0.9, about: "from one electrode to the next: one distance, or each from the base on"}
  min_phase_us:     {default: 25, about: the shortest phase}
  max_phase_us:     {default: 400, about: the longest phase}
  min_gap_us:       {default: 7, about: the shortest gap between two phases}
  max_gap_us:       {default: 1000, about: the longest gap}
  min_pause_us:     {default: 12, about: the least time from the end of a pulse to the start of the next}
  max_current_ua:   {default: 1750, about: the largest current}
  max_simultaneous: {default: 1, about: the most electrodes that carry current at one instant}
  max_phases:       {default: 2, about: the most phases in a pulse}
  asymmetric:       {default: false, about: whether the phases of a pulse may differ in current}
  either_polarity:  {default: false, about: whether a pulse may start with its anodic phase}
  level_0_ua:       {about: "if it counts in current levels, where their scale starts"}
  level_255_ua:     {about: "where that scale ends; without this, at max_current_ua"}
inputs:
  in: any
nodes:
  device: {type: device, in: in, expose: true}
outputs:
  out: device
