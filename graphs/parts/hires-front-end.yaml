version: 1
about: HiRes 120's pre-emphasis and dual-loop gain control, at its own sample rate.
params:
  full_scale_db_spl: {default: 95, about: the level of a sine of amplitude 1}
  input_gain_db:     {default: 0, about: a fixed gain on the input}
inputs:
  audio: audio
  agc_link: {kind: audio, optional: true}
nodes:
  calibrated: {graph: parts/calibration, in: audio, sample_rate_hz: 17400,
               expose: [full_scale_db_spl, input_gain_db]}
  microphone: {type: biquad, in: calibrated, b: [0.7688, -1.5376, 0.7688], a: [1, -1.5299, 0.5453]}
  agc:        {type: dual-loop-agc, in: [microphone, agc_link]}
outputs:
  audio: agc
  gain: agc.gain
  calibrated: calibrated
