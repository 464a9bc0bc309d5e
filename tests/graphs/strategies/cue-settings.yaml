about: The conditions of the pitch-cue table. With no AGC and no gain, an rms of 0.1 lies in range.
rate_hz: 1800
envelope: power_sum
pre_emphasis: false
agc: false
channel_gains_db: -36
base_level: 0.015625
saturation_level: 0.5859375
