version: 1
about: A tone at a channel's centre stimulates that channel most, and at 59 dB SPL just saturates it.
graph: ace
set: {pre_emphasis: false}
stimulus: {type: tone, hz: $hz, level_db_spl: 59, duration_s: 0.3, sample_rate_hz: $rate}
expect:
  - {wire: magnitudes, strongest_column: $channel, range: [0, 1], rate_hz: 888.8889}
  - {wire: magnitudes, column: $channel, from_s: 0.05, to_s: 0.25, near: 1, within: 0.001}
  - {wire: pulses, column: current_level, max: 100}
cases:
  - {hz: 250, channel: 1, rate: 16000}
  - {hz: 1000, channel: 7, rate: 44100}
  - {hz: 2500, channel: 14, rate: 48000}
