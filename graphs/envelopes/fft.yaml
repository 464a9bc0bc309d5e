version: 1
about: An envelope for each electrode, from sums of FFT bins, as in ACE.
base: parts/extractor
params:
  fft_size: {default: 128, about: samples in a frame}
  window:   {default: hann, about: "hann, hamming, blackman or rectangular"}
  envelope: {default: vector_sum, about: vector_sum or power_sum}
nodes:
  spectrum: {type: stft, in: audio, size: $fft_size, window: $window,
             rate_hz: $analysis_rate_hz or $rate_hz}
  bands:    {type: band-envelopes, in: spectrum, sum: $envelope, expose: [electrodes, bands, band_edges_hz]}
outputs:
  envelopes: bands
  spectrum: spectrum
