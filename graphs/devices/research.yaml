version: 1
about: An imagined implant with the array of devices/nucleus, which gives nearly any balanced pulse.
base: parts/device
params:
  array_size: 22
  numbering: from_base
  basal_place_mm: 7
  spacing_mm: 0.9
  min_phase_us: 1
  max_phase_us: 10000
  min_gap_us: 0
  max_gap_us: 10000
  min_pause_us: 0
  max_current_ua: 5000
  max_simultaneous: 22
  max_phases: 3
  asymmetric: true
  either_polarity: true
