version: 1
about: The names that release 0.2 had inside ace, cis, f0mod and hsse, and what each stands for now. This file is not promised.
aliases:
  implant: pulses
  implant.implant: pulses
  implant.pulses: pulses
  implant.loudness: magnitudes
  implant.magnitudes: magnitudes
  implant.envelopes: magnitudes.envelopes
  implant.t_db_spl: magnitudes.t_db_spl
  implant.c_db_spl: magnitudes.c_db_spl
  implant.q: magnitudes.q
  implant.saturation_level: magnitudes.saturation_level
  implant.base_level: magnitudes.base_level
