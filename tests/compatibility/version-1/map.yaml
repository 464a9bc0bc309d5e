version: 1
about: A made-up listener.
electrodes: [22, 19, 16, 13, 10, 7, 4, 1]
t_levels: [100, 101, 102, 103, 104, 105, 106, 107]
c_levels: 180
maxima: 4
rate_hz: 1000
phase_width_us: 37
phase_gap_us: 8
mode: mp1
pre_emphasis: false
coder.front.agc_attack_s: 0.004
