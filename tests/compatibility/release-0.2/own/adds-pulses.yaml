version: 1
about: ACE with a node called pulses behind its implant, which the vocoder does not hear
base: ace
nodes:
  pulses: {type: drop-masked, in: implant, criterion_db: 1.8}
outputs:
  pulses: pulses
