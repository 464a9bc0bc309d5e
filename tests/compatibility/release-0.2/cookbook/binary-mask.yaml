version: 1
base: ace
inputs: {clean: audio, noise: audio}
nodes:
  clean_front: {graph: parts/front-end, in: clean, agc: false, expose: true}
  noise_front: {graph: parts/front-end, in: noise, agc: false, expose: true}
  speech: {graph: envelopes/fft, in: clean_front, expose: true}
  masker: {graph: envelopes/fft, in: noise_front, expose: true}
after:
  envelopes: {type: formula, in: {s: speech, n: masker}, value: "s > n * 10^(-5 / 20) ? x : 0"}
