version: 1
about: ACE with nodes that bear the names of its outputs, and leave those as they are
base: ace
nodes:
  magnitudes: {type: gain, in: implant.magnitudes, gain_db: -6}
  sound:      {type: gain, in: vocoder, gain_db: -6}
outputs:
  half_magnitudes: magnitudes
  half_sound: sound
