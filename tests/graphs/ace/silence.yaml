version: 1
about: Silence gives idle pulses, on the highest channels.
graph: ace
stimulus: {type: tone, rms: 0, duration_s: 0.09}
expect:
  - {column: [current_level, current_ua], near: 0}
  - {column: electrode, min: 1, max: 8, frames: 640}
