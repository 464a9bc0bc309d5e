version: 1
about: >
  A difference of 500 us and 6 dB between the ears reaches the stimulation. Where the AGC works,
  it keeps the 6 dB only if it is linked.
graph: bilateral
set: {link_agc: $link, link_maxima: true, rate_hz: 2000, maxima: 6, pre_emphasis: false,
      channel_gains_db: -12, agc_release_s: 10}  # below C, and a gain that does not follow the beats
stimulus:
  nodes:
    carrier: {type: tone, hz: 4000, level_db_spl: $level, duration_s: 1}
    beat:    {type: tone, hz: 4050, level_db_spl: $level, duration_s: 1}
    left:    {type: add, in: [carrier, beat]}
    late:    {type: delay, in: left, frames: 8}
    right:   {type: gain, in: late, gain_db: -6}
    both:    {type: merge, in: [left, right]}
measure:
  l:     {type: split, in: left.vocoder.envelopes, columns: [18]}
  r:     {type: split, in: right.vocoder.envelopes, columns: [18]}
  pair:  {type: merge, in: [l, r]}
  found: {type: interaural-delay, in: pair, window_s: 0.1}
expect:
  - {wire: found, column: delay_us, from_s: 0.4, to_s: 0.8, median: 500, within: 25}
  - {wire: found, column: gain, from_s: 0.4, to_s: 0.8, median: $gain, within: 0.3 dB}
cases:
  - {link: false, level: 50, gain: 1.995}
  - {link: true, level: 82, gain: 1.995}
  - {link: false, level: 82, gain: 1}
