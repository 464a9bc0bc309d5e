version: 1
about: An envelope for each electrode, demodulated at its band's spectral centre of gravity.
params:
  rate_hz:          {default: 900, about: frames a second}
  analysis_rate_hz: {about: "frames analysed a second; with it, rate_hz is met exactly"}
  band_taps:        {default: 128, about: the length of the Hann low-pass}
  electrodes:       {about: "the active electrodes, lowest frequency first; 22 down to 1"}
  bands:            {default: standard, about: "the frequency table: standard or greenwood"}
  band_edges_hz:    {about: "edges of the bands, in place of a table"}
inputs:
  audio: audio
nodes:
  spectrum: {type: stft, in: audio, size: 512, rate_hz: 500}
  centres:  {type: band-centroids, in: spectrum, electrodes: $electrodes, bands: $bands,
             band_edges_hz: $band_edges_hz}
  shifted:  {type: demodulator, in: [audio, centres], align: true, filter: hann, taps: $band_taps,
             rate_hz: $analysis_rate_hz or $rate_hz}
outputs:
  envelopes: shifted
  centres: centres
