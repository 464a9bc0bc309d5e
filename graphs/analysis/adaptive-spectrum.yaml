version: 1
about: The power of each harmonic, free of ripple at F0 (de Cheveigne and Kawahara 2002).
params:
  pitch:      {default: f0/yin, about: any graph that turns audio into F0}
  method:     {default: tapered, about: "tapered, paper or dft"}
  fixed_axis: {default: false, about: "a column for each frequency, and not for each harmonic"}
  rate_hz:    {default: 100, about: frames a second}
inputs:
  audio: audio
nodes:
  resampled: {type: resample, in: audio, sample_rate_hz: 16000}
  f0:        {graph: $pitch, in: resampled}
  harmonics: {type: adaptive-spectrum, in: [resampled, f0], expose: [method, rate_hz]}
  axis:      {type: harmonic-axis, in: [harmonics, f0], when: $fixed_axis}
outputs:
  spectrum: axis
  f0: f0
  missing: harmonics.missing
