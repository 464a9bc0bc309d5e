version: 1
about: The F0s of two voices at once, and each one's spectrum with the other cancelled.
params:
  min_hz:  {default: 60, about: the lowest F0}
  max_hz:  {default: 400, about: the highest F0}
  search:  {default: joint, about: joint or iterative}
  method:  {default: tapered, about: "of the spectra: tapered, paper or dft"}
  rate_hz: {default: 100, about: frames a second}
inputs:
  audio: audio
nodes:
  resampled: {type: resample, in: audio, sample_rate_hz: 16000}
  periods:   {type: two-periods, in: resampled, expose: [min_hz, max_hz, search, rate_hz]}
  lower:     {type: adaptive-spectrum, in: [resampled, periods.first, periods.second],
              expose: [method, min_hz, rate_hz]}
  higher:    {type: adaptive-spectrum, in: [resampled, periods.second, periods.first],
              expose: [method, min_hz, rate_hz]}
outputs:
  f0: periods
  spectrum: lower
  second_spectrum: higher
  voices: periods.voices
