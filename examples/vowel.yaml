version: 1
about: The vowel /a/ at 65 dB SPL.
params:
  f0_hz: {default: 200, about: its pitch}
nodes:
  vowel:
    type: harmonics
    f0_hz: $f0_hz
    formants: [[730, 80], [1090, 90], [2440, 120], [3400, 150]]
    duration_s: 0.6
    ramp_s: 0.02
outputs:
  audio: vowel
