version: 1
about: An implant like Cochlear's, which gives one pulse at a time, in current levels.
base: parts/device
params:
  level_0_ua: 17.5
  level_255_ua: 1750
