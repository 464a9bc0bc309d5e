version: 1
about: SEEVOC peaks and the sinusoidal-coding criterion of Lee, McDermott and Holmes (2002).
params:
  min_hz:         {default: 107.4, about: the lowest F0; a lower one lengthens the window}
  max_hz:         {default: 425.1, about: the highest F0}
  voicing:        {default: true, about: with false it always guesses}
  min_confidence: {default: 0.75, about: voiced if the largest peak is 1 / (1 - this) noise floors}
  criterion:      {default: modified, about: "modified (eq. 2) or original (eq. 1)"}
  coarse_hz:      {about: "the coarse pitch, by default min_hz; eq. 1 needs it near the true F0"}
  rate_hz:        {default: 100, about: frames a second}
inputs:
  audio: audio
nodes:
  centred:  {type: remove-offset, in: audio}
  slow:     {type: resample, in: centred, sample_rate_hz: 8000, quality: 4}
  spectrum: {type: stft, in: slow, window: hamming, size: 256, padded_size: 1024, centred: true,
             periods: 2.5, expose: [rate_hz, min_hz]}
  peaks:    {type: peaks, in: spectrum, min_hz: $min_hz}
  entries:  {type: seevoc, in: [peaks, spectrum, peaks.floor], form: $criterion,
             coarse_hz: $coarse_hz or $min_hz}
  scores:   {type: sinusoidal-fit, in: entries, form: $criterion, expose: [min_hz, max_hz]}
  best:     {type: best-candidate, in: {salience: scores, confidence: peaks.prominence},
             interpolate: true}
  voiced:   {type: voicing, in: best, when: $voicing, min_confidence: $min_confidence,
             hysteresis: 0.03}
  harmonic: {type: reject-noise, in: [voiced, spectrum], when: $voicing}
outputs:
  f0: harmonic
