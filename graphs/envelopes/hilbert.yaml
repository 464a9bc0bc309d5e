version: 1
about: An envelope for each electrode, as the size of its band's analytic signal.
base: parts/extractor
params:
  band_taps: {default: 256, about: the length of each band-pass}
nodes:
  bands: {type: analytic-bands, in: audio, taps: $band_taps, rate_hz: $analysis_rate_hz or $rate_hz,
          expose: [electrodes, bands, band_edges_hz]}
  size:  {type: rectify, in: bands}
outputs:
  envelopes: size
  bands: bands
