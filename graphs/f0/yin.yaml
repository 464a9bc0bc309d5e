version: 1
about: YIN on the Correlation Network of de Cheveigne and Kawahara (2002).
params:
  min_hz:         {default: 60, about: the lowest F0}
  max_hz:         {default: 400, about: the highest F0}
  voicing:        {default: true, about: with false it always guesses}
  min_confidence: {default: 0.55, about: 1 less the largest aperiodicity that counts as voiced}
  threshold:      {default: 0.1, about: the first dip of the aperiodicity under this is taken}
  window_s:       {default: 0.025, about: the length of the window}
  cutoff_hz:      {default: 1500, about: the low-pass before the search}
  rate_hz:        {default: 100, about: frames a second}
inputs:
  audio: audio
nodes:
  centred:   {type: remove-offset, in: audio}
  resampled: {type: resample, in: centred, sample_rate_hz: 16000}
  smooth:    {type: sinc-low-pass, in: resampled, cutoff_hz: $cutoff_hz, hop: 2}
  period:    {type: yin, in: smooth, expose: [min_hz, max_hz, threshold, window_s, rate_hz]}
  voiced:    {type: voicing, in: [period, period.power], when: $voicing,
              min_confidence: $min_confidence}
outputs:
  f0: voiced
