version: 1
about: An envelope for each electrode, from sums of FFT bins, as in ACE.
params:
  rate_hz:          {default: 900, about: frames a second}
  analysis_rate_hz: {about: "frames analysed a second; with it, rate_hz is met exactly"}
  fft_size:         {default: 128, about: samples in a frame}
  window:           {default: hann, about: "hann, hamming, blackman or rectangular"}
  envelope:         {default: vector_sum, about: vector_sum or power_sum}
  electrodes:       {about: "the active electrodes, lowest frequency first; 22 down to 1"}
  bands:            {default: standard, about: "the frequency table: standard or greenwood"}
  band_edges_hz:    {about: "edges of the bands, in place of a table"}
inputs:
  audio: audio
nodes:
  spectrum: {type: stft, in: audio, size: $fft_size, window: $window,
             rate_hz: $analysis_rate_hz or $rate_hz}
  bands:    {type: band-envelopes, in: spectrum, sum: $envelope, electrodes: $electrodes,
             bands: $bands, band_edges_hz: $band_edges_hz}
outputs:
  envelopes: bands
  spectrum: spectrum
