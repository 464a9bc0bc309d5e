version: 1
about: An envelope for each electrode, from a gammatone filter as wide as its band.
params:
  rate_hz:          {default: 900, about: frames a second}
  analysis_rate_hz: {about: "frames analysed a second; with it, rate_hz is met exactly"}
  electrodes:       {about: "the active electrodes, lowest frequency first; 22 down to 1"}
  bands:            {default: standard, about: "the frequency table: standard or greenwood"}
  band_edges_hz:    {about: "edges of the bands, in place of a table"}
inputs:
  audio: audio
nodes:
  bands:  {type: gammatone, in: audio, spacing: electrodes, electrodes: $electrodes, bands: $bands,
           band_edges_hz: $band_edges_hz}
  frames: {type: decimate, in: bands, rate_hz: $analysis_rate_hz or $rate_hz}
  size:   {type: rectify, in: frames}
outputs:
  envelopes: size
  bands: bands
