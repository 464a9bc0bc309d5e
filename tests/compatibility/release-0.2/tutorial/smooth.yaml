# smooth.yaml
version: 1
about: ACE with slow envelopes only.
base: ace
params:
  cutoff_hz: {default: 30, about: the fastest modulation that passes}
after:
  envelopes: {type: low-pass, cutoff_hz: $cutoff_hz}
