version: 1
about: The stages that a listener's map sets. Its parameters are the keys that any map may hold.
params:
  maxima: {about: "channels stimulated in each frame; 8, or all if there are fewer"}
inputs:
  audio: audio
nodes:
  front:     {graph: parts/front-end, in: audio, expose: true}
  envelopes: {graph: envelopes/fft, in: front, expose: true}
  channels:  {graph: parts/channels, in: envelopes, expose: true}
  chosen:    {type: select, in: channels, count: $maxima}
  loudness:  {graph: parts/loudness, in: chosen, expose: true}
  implant:   {graph: parts/pulses, in: [loudness, chosen.selection], expose: true}
outputs:
  pulses: implant
