version: 1
about: ACE, the Advanced Combination Encoder. Each frame stimulates its largest channels.
base: parts/strategy
params:
  rate_hz: 900
  maxima:  {about: "channels stimulated in each frame; 8, or all if there are fewer"}
inputs:
  maxima_link: {kind: envelopes, optional: true}
nodes:
  chosen:  {type: select, in: {envelopes: channels, link: maxima_link}, align: true, count: $maxima}
  implant: {graph: parts/stimulation, in: [chosen, chosen.selection], expose: true}
