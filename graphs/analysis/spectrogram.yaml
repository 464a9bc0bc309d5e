version: 1
about: The spectrum of sound over time.
params:
  fft_size: {default: 512, about: samples in the window at 16000 Hz}
  rate_hz:  {default: 400, about: frames a second}
inputs:
  audio: audio
nodes:
  first:     {type: split, in: audio}
  resampled: {type: resample, in: first, sample_rate_hz: 16000}
  spectrum:  {type: stft, in: resampled, size: $fft_size, padded_size: 1024, rate_hz: $rate_hz,
              centred: true}
outputs:
  spectrum: spectrum
