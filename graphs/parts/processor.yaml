# No shipped graph uses this. It stays for the graphs that were written with release 0.2.
version: 1
about: What the strategies of all makers have in common.
params:
  denoise: {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder: {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:    audio
  agc_link: {kind: audio, optional: true}      # the links are wired by bilateral
