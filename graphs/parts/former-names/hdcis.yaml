version: 1
about: The names that release 0.2 had inside hdcis and fsp, and what each stands for now. This file is not promised.
aliases:
  implant: pulses
  growth: magnitudes
