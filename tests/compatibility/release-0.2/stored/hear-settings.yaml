# Release: tonotope 0.2.0
# Command: tonotope run listener/hear sound.wav -s t_levels=145 -s c_levels=190 -s fibres=400 -o loudness=loudness.npy --save-settings stored/hear-settings.yaml
# Input: sound.wav
# Input SHA-256: 6b08244ca1f2d1b3b91b2f39afbfeadd69a59d757317f6d47a881e45430bbe9d
version: 1
about: "From sound through a strategy to the model nerve, with a map that is fitted to that nerve."
inputs:
  audio: audio
nodes:
  strategy/front/resampled: {type: resample, in: audio, sample_rate_hz: 16000, quality: 6}
  strategy/front/calibrated: {type: calibrate, in: strategy/front/resampled, full_scale_db_spl: 95, gain_db: 0}
  strategy/front/microphone: {type: pre-emphasis, in: strategy/front/calibrated, response: [[125, -17], [250, -10], [500, -4], [1000, 0], [2000, 5], [3000, 8], [4000, 8], [5000, 2], [6000, -2], [7000, -8]], delay_s: 0.002}
  strategy/front/agc: {type: agc, in: strategy/front/microphone, align: true, c_db_spl: 65, attack_s: 0.005, release_s: 0.075, step_db: 25}
  strategy/envelopes/spectrum: {type: stft, in: strategy/front/agc, size: 128, window: hann, symmetric: false, rate_hz: 900, centred: false, periods: 2}
  strategy/envelopes/bands: {type: band-envelopes, in: strategy/envelopes/spectrum, sum: vector_sum, bands: standard}
  strategy/channels/gains: {type: channel-gains, in: strategy/envelopes/bands, c_db_spl: 65, gains_db: 0}
  strategy/implant/loudness/growth: {type: loudness-growth, in: strategy/chosen, t_db_spl: 25, c_db_spl: 65, q: 20, saturation_level: 1}
  strategy/implant/implant/device/device: {type: device, in: strategy/implant/loudness/growth, array_size: 22, numbering: from_base, basal_place_mm: 7, spacing_mm: 0.9, min_phase_us: 25, max_phase_us: 400, min_gap_us: 7, max_gap_us: 1000, min_pause_us: 12, max_current_ua: 1750, max_simultaneous: 1, max_phases: 2, asymmetric: false, either_polarity: false, level_0_ua: 17.5}
  strategy/implant/implant/sequence: {type: sequence, in: {magnitudes: strategy/implant/implant/device/device, selection: strategy/chosen.selection}, align: true, order: base_to_apex}
  strategy/implant/implant/currents: {type: current-levels, in: strategy/implant/implant/sequence, array_size: 22, t_levels: 145, c_levels: 190, volume_percent: 100, phase_width_us: 25, phase_gap_us: 7, mode: mp1+2, chip: cic4}
  strategy/vocoder/envelopes/mapped: {type: attach-map, in: strategy/implant/implant/currents, t_levels: 145, c_levels: 190, volume_percent: 100, sample_rate_hz: 16000, bands: standard}
  strategy/vocoder/envelopes/magnitudes: {type: inverse-map, in: strategy/implant/implant/currents, t_levels: 145, c_levels: 190, volume_percent: 100, sample_rate_hz: 16000, bands: standard}
  strategy/vocoder/envelopes/envelopes: {type: inverse-growth, in: strategy/vocoder/envelopes/magnitudes, t_db_spl: 25, c_db_spl: 65, q: 20, saturation_level: 1}
  strategy/vocoder/smooth: {type: frame-rate, in: strategy/vocoder/envelopes/envelopes, rate_hz: 16000, method: linear}
  strategy/vocoder/carriers: {type: band-carriers, in: strategy/vocoder/smooth, carrier: noise, shift_mm: 0, seed: 1}
  strategy/vocoder/bands: {type: multiply, in: [strategy/vocoder/carriers, strategy/vocoder/smooth]}
  strategy/vocoder/sum: {type: sum-columns, in: strategy/vocoder/bands}
  strategy/vocoder/sound: {type: from-start, in: strategy/vocoder/sum}
  strategy/chosen: {type: select, in: strategy/channels/gains, align: true, bonus_db: 0}
  fitted/fitted: {type: fit-levels, in: strategy/implant/implant/currents, fibres: 400, slope_db_per_mm: 1.2, survival: 1, tau_s: [0.039, 0.276, 5.12], adaptation: [0.01044, 0.00292, 0.0000724], accommodation: [0.0004176, 0.0001168, 0.000002896], noise: true, refractory_jitter: 0.05, draw_fibres: auto, seed: 1, own_t: 145, own_c: 190}
  fitted/map: {type: map-of, in: fitted/fitted}
  nerve/spikes: {type: fibres, in: fitted/fitted, fibres: 400, slope_db_per_mm: 1.2, survival: 1, tau_s: [0.039, 0.276, 5.12], adaptation: [0.01044, 0.00292, 0.0000724], accommodation: [0.0004176, 0.0001168, 0.000002896], noise: true, refractory_jitter: 0.05, draw_fibres: auto, seed: 1, trials: 1}
  nerve/neurogram: {type: neurogram, in: nerve/spikes.all_trials, rate_hz: 500, step_mm: 0.5}
  nerve/neural: {type: spike-rate, in: nerve/spikes.all_trials, rate_hz: 500}
  nerve/mckay: {type: mckay-loudness, in: fitted/fitted, rate_hz: 500, by_map: true}
  nerve/loudness: {type: merge, in: [nerve/neural, nerve/mckay], align: true}
  nerve/pooled: {type: spike-rate, in: nerve/spikes.all_trials, rate_hz: 10000}
  nerve/f0: {type: envelope-pitch, in: nerve/pooled, min_hz: 60, max_hz: 400, window_s: 0.05, min_salience: 0.05, min_periodicity: 0.3, rate_hz: 100}
  nerve/pitches: {type: spike-pitches, in: nerve/spikes.all_trials, max_interval_s: 0.02}
outputs:
  neurogram: nerve/neurogram
  spikes: nerve/spikes
  loudness: nerve/loudness
  f0: nerve/f0
  pitches: nerve/pitches
  pulses: fitted/fitted
  magnitudes: strategy/implant/loudness/growth
