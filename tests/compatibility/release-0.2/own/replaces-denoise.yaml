version: 1
about: ACE with a gate in the place of the denoiser
base: ace
nodes:
  denoise: {type: formula, in: envelopes, value: "max(x - 0.002, 0)"}
