version: 1
about: An envelope for each electrode, demodulated at its band's spectral centre of gravity.
base: parts/extractor
params:
  band_taps: {default: 128, about: the length of the Hann low-pass}
nodes:
  spectrum: {type: stft, in: audio, size: 512, rate_hz: 500}
  centres:  {type: band-centroids, in: spectrum, expose: [electrodes, bands, band_edges_hz]}
  shifted:  {type: demodulator, in: [audio, centres], filter: hann, taps: $band_taps,
             rate_hz: $analysis_rate_hz or $rate_hz}
outputs:
  envelopes: shifted
  centres: centres
