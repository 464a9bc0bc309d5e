# No shipped graph uses this. It stays for the graphs that were written with release 0.2.
version: 1
about: The skeleton of ACE and its relatives. By itself, it stimulates every channel in each frame.
base: parts/processor
params:
  rate_hz:   {default: 500, about: pulses a second on each channel}
  extractor: {default: envelopes/fft, about: any graph that turns audio into envelopes}
nodes:
  front:     {graph: parts/front-end, in: [audio, agc_link], expose: true}
  envelopes: {graph: $extractor, in: front, expose: true}
  denoise:   {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  channels:  {graph: parts/channels, in: envelopes, expose: true}
  implant:   {graph: parts/stimulation, in: channels, expose: true}
  vocoder:   {graph: $vocoder, in: implant, expose: true}
outputs:
  pulses: implant.pulses
  magnitudes: implant.magnitudes
  envelopes: envelopes
  sound: vocoder
