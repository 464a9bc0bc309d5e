# tips.yaml
version: 1
about: CIS without the pulses that their neighbours in time mask
base: cis
params:
  criterion_db: {default: 1.8, about: a higher one removes more pulses}
after:
  pulses: {type: drop-masked, criterion_db: $criterion_db}
