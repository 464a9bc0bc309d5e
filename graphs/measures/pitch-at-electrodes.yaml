version: 1
about: How often the F0 can be read back from the charge and timing of pulses.
role: [measure, slow]
inputs: {pulses: pulses, reference_f0: f0}
nodes:
  charge:   {type: pulse-envelopes, in: pulses}
  fast:     {type: high-pass, in: charge, cutoff_hz: 55, order: 4, about: Slower changes are syllables.}
  decoded:  {type: decode-f0, in: fast, min_hz: 65, max_hz: 550, window_s: 0.045, rate_hz: 100}
  clear:    {type: voicing, in: decoded, min_confidence: 0.4}
  accuracy: {type: f0-accuracy, in: [clear, reference_f0]}
outputs: {accuracy: accuracy, electrode_f0: clear}
figures:
  pitch_electrodes_percent:
    {position: 6, reported: right pitch, title: Pitch at the electrodes (%), decimals: 0,
     about: "the same, from the charge and timing of the pulses"}
