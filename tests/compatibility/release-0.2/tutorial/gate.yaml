# gate.yaml
version: 1
about: ACE without its faint envelopes.
base: ace
params:
  threshold: {default: 0.003, about: the least envelope that passes}
after:
  envelopes: {type: formula, value: "x > least ? x : 0", with: {least: $threshold}}
