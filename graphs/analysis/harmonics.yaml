version: 1
about: The envelope of each harmonic, by coherent demodulation (Ganter 2016).
params:
  pitch:   {default: f0/yin, about: any graph that turns audio into F0}
  rate_hz: {default: 1000, about: frames a second}
inputs:
  audio: audio
nodes:
  resampled: {type: resample, in: audio, sample_rate_hz: 16000}
  f0:        {graph: $pitch, in: resampled}
  harmonics: {graph: parts/demodulator, in: [resampled, f0], expose: true}
outputs:
  harmonics: harmonics
  f0: f0
