version: 1
about: How often the F0 can be read back from the magnitudes.
role: measure
inputs: {magnitudes: magnitudes, reference_f0: f0}
nodes:
  decoded:  {type: decode-f0, in: magnitudes, min_hz: 65, max_hz: 550, window_s: 0.045, rate_hz: 100}
  clear:    {type: voicing, in: decoded, min_confidence: 0.4}
  accuracy: {type: f0-accuracy, in: [clear, reference_f0]}
outputs: {accuracy: accuracy, decoded_f0: clear}
figures:
  pitch_magnitudes_percent:
    {position: 5, reported: right pitch, title: Pitch delivered (%), decimals: 0,
     about: "voiced frames whose F0 can be read back from the magnitudes, within 50 cents"}
