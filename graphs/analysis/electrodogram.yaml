version: 1
about: Takes the pulses of a .csv, .seq.csv or .mat file, to draw them or save them in another format.
params:
  device: {about: "the profile of the implant, such as devices/advanced-bionics"}
inputs:
  pulses: pulses
nodes:
  device:   {graph: $device, in: pulses, when: $device}
  unmapped: {graph: parts/unmap, in: device, expose: true}
outputs:
  pulses: unmapped.pulses
  magnitudes: unmapped.magnitudes
