version: 1
about: The names that release 0.2 had inside harmonic and harmonic-live, and what each stands for now. This file is not promised.
aliases:
  implant: pulses
  implant.pulses: pulses
  modulated: magnitudes
