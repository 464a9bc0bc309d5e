version: 1
about: An F0 that is known beforehand, for experiments with the true pitch. It ignores the sound.
params:
  hz:      {default: 120, about: a constant F0}
  file:    {about: "a CSV file with the columns time_s and f0_hz, in place of hz"}
  min_hz:  {default: 20, about: a lower F0 in the file counts as unvoiced}
  max_hz:  {default: 4000, about: a higher F0 in the file counts as unvoiced}
  voicing: {default: true, about: with false the file's unvoiced rows are bridged}
  rate_hz: {default: 1000, about: frames a second}
inputs:
  audio: audio
nodes:
  known: {type: given-f0, in: audio, track: $file, expose: [hz, min_hz, max_hz, voicing, rate_hz]}
outputs:
  f0: known
