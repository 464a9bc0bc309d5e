version: 1
about: ACE with expanded envelopes
base: ace
params:
  exponent: {default: 1.5, about: above 1 sharpens the spectrum}
after:
  envelopes: {type: formula, value: "0.01 * (x / 0.01) ^ p", with: {p: $exponent}}
