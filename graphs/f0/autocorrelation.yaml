version: 1
about: The autocorrelation estimator of Ganter (2016).
params:
  min_hz:         {default: 62.5, about: the lowest F0; a lower one lengthens the window}
  max_hz:         {default: 550, about: the highest F0}
  voicing:        {default: true, about: with false it always guesses}
  min_confidence: {default: 0.5, about: the least normalised peak that counts as voiced}
  interpolate:    {default: false, about: whether to refine the lag between samples}
  rate_hz:        {default: 100, about: frames a second}
inputs:
  audio: audio
nodes:
  centred:   {type: remove-offset, in: audio}
  resampled: {type: resample, in: centred, sample_rate_hz: 16000}
  spectrum:  {type: stft, in: resampled, window: rectangular, size: 512, padded_size: 1024, centred: true,
              periods: 2, expose: [rate_hz, min_hz]}
  best:      {type: autocorrelation-f0, in: spectrum, expose: [min_hz, max_hz, interpolate]}
  voiced:    {type: voicing, in: best, when: $voicing, min_confidence: $min_confidence}
  harmonic:  {type: reject-noise, in: [voiced, spectrum], when: $voicing}
outputs:
  f0: harmonic
