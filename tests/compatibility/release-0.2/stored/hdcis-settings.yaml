# Release: tonotope 0.2.0
# Command: tonotope run hdcis sound.wav -s sample_rate_hz=48000 -s m_levels_ua=500 -o pulses.npy --save-settings stored/hdcis-settings.yaml
# Input: sound.wav
# Input SHA-256: 6b08244ca1f2d1b3b91b2f39afbfeadd69a59d757317f6d47a881e45430bbe9d
version: 1
about: "In the manner of MED-EL's HDCIS. Twelve wide bands each get a pulse in every cycle."
inputs:
  audio: audio
nodes:
  front/resampled: {type: resample, in: audio, sample_rate_hz: 48000, quality: 6}
  front/calibrated: {type: calibrate, in: front/resampled, full_scale_db_spl: 95, gain_db: 0}
  front/microphone: {type: high-pass, in: front/calibrated, cutoff_hz: 1000, order: 1}
  front/agc: {type: compressor, in: front/microphone, align: true, knee_db_spl: 52.7, ratio: 3, attack_s: 0.004, release_s: 0.016}
  envelopes/bands: {type: gammatone, in: front/agc, channels: 200, low_hz: 100, high_hz: 5000, spacing: log, centres_hz: [120, 235, 384, 579, 836, 1175, 1624, 2222, 3019, 4084, 5507, 7410], bandwidth: erb, q: 4, erbs: 3, order: 3, complex: true, bands: standard}
  envelopes/frames: {type: frame-rate, in: envelopes/bands, rate_hz: 1000, method: repeat}
  envelopes/size: {type: rectify, in: envelopes/frames, wave: full, to_amplitude: false}
  channels: {type: channel-gains, in: envelopes/size, c_db_spl: 106, gains_db: 0}
  vocoder/envelopes/mapped: {type: attach-map, in: currents, volume_percent: 100, sample_rate_hz: 48000, bands: standard}
  vocoder/envelopes/magnitudes: {type: inverse-map, in: currents, volume_percent: 100, sample_rate_hz: 48000, bands: standard}
  vocoder/envelopes/envelopes: {type: inverse-growth, in: vocoder/envelopes/magnitudes, t_db_spl: 25, c_db_spl: 65, q: 20, saturation_level: 1}
  vocoder/smooth: {type: frame-rate, in: vocoder/envelopes/envelopes, rate_hz: 48000, method: linear}
  vocoder/carriers: {type: band-carriers, in: vocoder/smooth, carrier: noise, shift_mm: 0, seed: 1}
  vocoder/bands: {type: multiply, in: [vocoder/carriers, vocoder/smooth]}
  vocoder/sum: {type: sum-columns, in: vocoder/bands}
  vocoder/sound: {type: from-start, in: vocoder/sum}
  growth: {type: loudness-growth, in: channels, t_db_spl: 25, c_db_spl: 100, q: 20, alpha: 500, saturation_level: 1}
  device/device: {type: device, in: growth, array_size: 12, numbering: from_apex, basal_place_mm: 4, spacing_mm: 2.1, min_phase_us: 10, max_phase_us: 425, min_gap_us: 2.1, max_gap_us: 30, min_pause_us: 0, max_current_ua: 1200, max_simultaneous: 4, max_phases: 3, asymmetric: false, either_polarity: true}
  sequence: {type: sequence, in: device/device, order: base_to_apex}
  currents: {type: microamps, in: sequence, t_levels_ua: 60, m_levels_ua: 500, phase_width_us: 32, phase_gap_us: 2.1}
outputs:
  pulses: currents
  magnitudes: growth
  envelopes: envelopes/size
  sound: vocoder/sound
