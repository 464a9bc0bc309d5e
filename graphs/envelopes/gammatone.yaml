version: 1
about: An envelope for each electrode, from a gammatone filter as wide as its band.
base: parts/extractor
nodes:
  bands:  {type: gammatone, in: audio, spacing: electrodes, expose: [electrodes, bands, band_edges_hz]}
  frames: {type: decimate, in: bands, rate_hz: $analysis_rate_hz or $rate_hz}
  size:   {type: rectify, in: frames}
outputs:
  envelopes: size
  bands: bands
