version: 1
about: Turns each band down by its signal-to-noise ratio, with no delay. It is for speech, and takes a held note for noise.
params:
  threshold_db: {default: 0, about: the SNR at which the gain is a half}
  floor_db:     {default: -25, about: the lowest gain}
inputs:
  envelopes: envelopes
nodes:
  snr:     {type: track-noise, in: envelopes}
  gains:   {type: wiener-gain, in: snr, expose: [threshold_db, floor_db]}
  cleaned: {type: multiply, in: [envelopes, gains]}
outputs:
  envelopes: cleaned
  gains: gains
  snr: snr
