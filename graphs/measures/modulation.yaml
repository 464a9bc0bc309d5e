version: 1
about: How the magnitudes are modulated at the F0.
role: measure
inputs: {magnitudes: magnitudes, reference_f0: f0}
nodes:
  cue: {type: pitch-cue, in: [magnitudes, reference_f0], window_s: 0.06, rate_hz: 50}
outputs: {cue: cue}
figures:
  vector_strength:
    {position: 10, reported: vector strength, title: Vector strength, decimals: 2,
     about: "how closely the magnitudes lock to the reference F0, from 0 to 1"}
  modulation_depth:
    {position: 11, reported: modulation depth, title: Modulation depth, decimals: 2,
     about: "(max − min) / max of each channel in voiced sound"}
  phase_agreement:
    {position: 12, reported: phase agreement, title: Phase agreement, decimals: 2,
     about: "1 if all channels are modulated in phase"}
