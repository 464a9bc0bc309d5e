version: 1
about: The second ear is 500 us later and half as strong, so twice it cancels the first.
graph: analysis/interaural
stimulus:
  nodes:
    left:  {type: noise, sample_rate_hz: 48000, rms: 0.1}
    late:  {type: delay, in: left, frames: 24}
    right: {type: gain, in: late, gain_db: -6.0206}
    both:  {type: merge, in: [left, right]}
expect:
  - {column: delay_us, from_s: 0.05, to_s: 0.95, near: 500, within: 1}
  - {column: gain, from_s: 0.05, to_s: 0.95, near: 2, within: 1%}
  - {wire: cancelled, from_s: 0.05, to_s: 0.95, rms: {at_most: 0.0006}}
