version: 1
about: Envelopes with the listener's gains, at the rate of stimulation.
params:
  c_db_spl:         {default: 65, about: the level of speech that just reaches the C levels}
  channel_gains_db: {default: 0, about: "one gain, or one for each electrode"}
  rate_hz:          {default: 900, about: pulses a second on each channel}
  analysis_rate_hz: {about: "frames analysed a second; with it, rate_hz is met exactly"}
inputs:
  envelopes: envelopes
nodes:
  gains: {type: channel-gains, in: envelopes, c_db_spl: $c_db_spl, gains_db: $channel_gains_db}
  paced: {type: frame-rate, in: gains, when: $analysis_rate_hz, rate_hz: $rate_hz}
outputs:
  envelopes: paced
