version: 1
about: The defaults of ACE in the Nucleus Toolbox 5.1.4. Add --level 65 for its calibration.
sample_rate_hz: 15625
full_scale_db_spl: 95
pre_emphasis: true
agc: true
agc_attack_s: 0.005
agc_release_s: 0.075
t_db_spl: 25
c_db_spl: 65
rate_hz: 1000
envelope: vector_sum
maxima: 12
q: 20
pulse_order: base_to_apex
electrodes: [22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]
channel_gains_db: 0
t_levels: 1
c_levels: 100
volume_percent: 100
phase_width_us: 25
phase_gap_us: 7
