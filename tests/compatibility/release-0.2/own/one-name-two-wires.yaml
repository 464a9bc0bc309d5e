version: 1
about: The node soft is 6 dB down, and the output soft 12 dB
inputs:
  audio: audio
nodes:
  soft:   {type: gain, in: audio, gain_db: -6}
  softer: {type: gain, in: soft, gain_db: -6}
outputs:
  soft: softer
  first: soft
