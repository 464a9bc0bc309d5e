# Release: tonotope 0.2.0
# Command: tonotope run ace sound.wav -p own/map.yaml --level 60 --noise pink --snr 10 --seed 1 -o pulses.npy -o front.agc=agc.npy --save-settings stored/ace-settings.yaml
# Input: sound.wav
# Input SHA-256: 6b08244ca1f2d1b3b91b2f39afbfeadd69a59d757317f6d47a881e45430bbe9d
# Run this graph with: --level 60 --noise pink --snr 10 --seed 1
version: 1
about: "ACE, the Advanced Combination Encoder. Each frame stimulates its largest channels."
inputs:
  audio: audio
nodes:
  front/resampled: {type: resample, in: audio, sample_rate_hz: 16000, quality: 6}
  front/calibrated: {type: calibrate, in: front/resampled, full_scale_db_spl: 95, gain_db: 0}
  front/microphone: {type: pre-emphasis, in: front/calibrated, response: [[125, -17], [250, -10], [500, -4], [1000, 0], [2000, 5], [3000, 8], [4000, 8], [5000, 2], [6000, -2], [7000, -8]], delay_s: 0.002}
  front/agc: {type: agc, in: front/microphone, align: true, c_db_spl: 65, attack_s: 0.005, release_s: 0.075, step_db: 25}
  envelopes/spectrum: {type: stft, in: front/agc, size: 128, window: hann, symmetric: false, rate_hz: 500, centred: false, periods: 2}
  envelopes/bands: {type: band-envelopes, in: envelopes/spectrum, sum: vector_sum, electrodes: [22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3], bands: standard}
  channels/gains: {type: channel-gains, in: envelopes/bands, c_db_spl: 65, gains_db: 0}
  implant/loudness/growth: {type: loudness-growth, in: chosen, t_db_spl: 25, c_db_spl: 65, q: 20, saturation_level: 1}
  implant/implant/device/device: {type: device, in: implant/loudness/growth, array_size: 22, numbering: from_base, basal_place_mm: 7, spacing_mm: 0.9, min_phase_us: 25, max_phase_us: 400, min_gap_us: 7, max_gap_us: 1000, min_pause_us: 12, max_current_ua: 1750, max_simultaneous: 1, max_phases: 2, asymmetric: false, either_polarity: false, level_0_ua: 17.5}
  implant/implant/sequence: {type: sequence, in: {magnitudes: implant/implant/device/device, selection: chosen.selection}, align: true, order: base_to_apex}
  implant/implant/currents: {type: current-levels, in: implant/implant/sequence, electrodes: [22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3], array_size: 22, t_levels: 120, c_levels: [180, 181, 182, 183, 184, 185, 186, 187, 188, 189, 190, 189, 188, 187, 186, 185, 184, 183, 182, 181], volume_percent: 100, phase_width_us: 25, phase_gap_us: 7, mode: mp1+2, chip: cic4}
  vocoder/envelopes/mapped: {type: attach-map, in: implant/implant/currents, t_levels: 120, c_levels: [180, 181, 182, 183, 184, 185, 186, 187, 188, 189, 190, 189, 188, 187, 186, 185, 184, 183, 182, 181], volume_percent: 100, sample_rate_hz: 16000, electrodes: [22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3], bands: standard}
  vocoder/envelopes/magnitudes: {type: inverse-map, in: implant/implant/currents, t_levels: 120, c_levels: [180, 181, 182, 183, 184, 185, 186, 187, 188, 189, 190, 189, 188, 187, 186, 185, 184, 183, 182, 181], volume_percent: 100, sample_rate_hz: 16000, electrodes: [22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3], bands: standard}
  vocoder/envelopes/envelopes: {type: inverse-growth, in: vocoder/envelopes/magnitudes, t_db_spl: 25, c_db_spl: 65, q: 20, saturation_level: 1}
  vocoder/smooth: {type: frame-rate, in: vocoder/envelopes/envelopes, rate_hz: 16000, method: linear}
  vocoder/carriers: {type: band-carriers, in: vocoder/smooth, carrier: noise, shift_mm: 0, seed: 1}
  vocoder/bands: {type: multiply, in: [vocoder/carriers, vocoder/smooth]}
  vocoder/sum: {type: sum-columns, in: vocoder/bands}
  vocoder/sound: {type: from-start, in: vocoder/sum}
  chosen: {type: select, in: channels/gains, align: true, count: 6, bonus_db: 0}
outputs:
  pulses: implant/implant/currents
  magnitudes: implant/loudness/growth
  envelopes: envelopes/bands
  sound: vocoder/sound
  front/agc: front/agc
