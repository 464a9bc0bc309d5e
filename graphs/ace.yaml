version: 1
about: ACE, the Advanced Combination Encoder. Each frame stimulates its largest channels.
params:
  rate_hz:   {default: 900, about: pulses a second on each channel}
  maxima:    {about: "channels stimulated in each frame; 8, or all if there are fewer"}
  extractor: {default: envelopes/fft, about: any graph that turns audio into envelopes}
  envelope:  {default: vector_sum, about: "for envelopes/fft: vector_sum or power_sum"}
inputs:
  audio: audio
nodes:
  front:     {graph: parts/front-end, in: audio, expose: true}
  envelopes: {graph: $extractor, in: front, expose: true}
  channels:  {graph: parts/channels, in: envelopes, expose: true}
  chosen:    {type: select, in: channels, count: $maxima}
  implant:   {graph: parts/stimulation, in: [chosen, chosen.selection], expose: true}
outputs:
  pulses: implant.pulses
  magnitudes: implant.magnitudes
  envelopes: envelopes
