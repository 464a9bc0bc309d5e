version: 1
about: An envelope for each electrode, as the size of its band's analytic signal.
params:
  rate_hz:          {default: 900, about: frames a second}
  analysis_rate_hz: {about: "frames analysed a second; with it, rate_hz is met exactly"}
  band_taps:        {default: 256, about: the length of each band-pass}
  electrodes:       {about: "the active electrodes, lowest frequency first; 22 down to 1"}
  bands:            {default: standard, about: "the frequency table: standard or greenwood"}
  band_edges_hz:    {about: "edges of the bands, in place of a table"}
inputs:
  audio: audio
nodes:
  bands: {type: analytic-bands, in: audio, taps: $band_taps, rate_hz: $analysis_rate_hz or $rate_hz,
          electrodes: $electrodes, bands: $bands, band_edges_hz: $band_edges_hz}
  size:  {type: rectify, in: bands}
outputs:
  envelopes: size
  bands: bands
