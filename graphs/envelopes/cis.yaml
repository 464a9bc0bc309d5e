version: 1
about: An envelope for each electrode, by band-pass, rectifier and low-pass.
params:
  rate_hz:          {default: 900, about: frames a second}
  analysis_rate_hz: {about: "frames analysed a second; with it, rate_hz is met exactly"}
  smoothing_hz:     {default: 400, about: the cut-off of the low-pass}
  electrodes:       {about: "the active electrodes, lowest frequency first; 22 down to 1"}
  bands:            {default: standard, about: "the frequency table: standard or greenwood"}
  band_edges_hz:    {about: "edges of the bands, in place of a table"}
inputs:
  audio: audio
nodes:
  bands:     {type: filterbank, in: audio, electrodes: $electrodes, bands: $bands,
              band_edges_hz: $band_edges_hz}
  rectified: {type: rectify, in: bands, to_amplitude: true}
  smooth:    {graph: parts/follow-up, in: rectified, follow_up_hz: $smoothing_hz}
  frames:    {type: decimate, in: smooth, rate_hz: $analysis_rate_hz or $rate_hz}
outputs:
  envelopes: frames
  bands: bands
