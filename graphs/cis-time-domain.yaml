version: 1
about: CIS as first built, with a band-pass, a rectifier and a low-pass for each channel.
params:
  extractor: {default: envelopes/cis, about: any graph that turns audio into envelopes}
inputs:
  audio: audio
nodes:
  cis: {graph: cis, in: audio, expose: true}
outputs:
  pulses: cis.pulses
  magnitudes: cis.magnitudes
  envelopes: cis.envelopes
