version: 1
about: An envelope for each electrode, by band-pass, rectifier and low-pass.
base: parts/extractor
params:
  smoothing_hz: {default: 400, about: the cut-off of the low-pass}
nodes:
  bands:     {type: filterbank, in: audio, expose: [electrodes, bands, band_edges_hz]}
  rectified: {type: rectify, in: bands, to_amplitude: true}
  smooth:    {graph: parts/follow-up, in: rectified, follow_up_hz: $smoothing_hz}
  frames:    {type: decimate, in: smooth, rate_hz: $analysis_rate_hz or $rate_hz}
outputs:
  envelopes: frames
  bands: bands
