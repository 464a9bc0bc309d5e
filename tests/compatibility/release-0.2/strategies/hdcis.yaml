version: 1
about: In the manner of MED-EL's HDCIS. Twelve wide bands each get a pulse in every cycle.
base: parts/strategy
params:
  rate_hz:          {default: 1000, about: pulses a second on each envelope channel}
  extractor:        envelopes/wide-bands
  electrodes:       {about: "the electrode of each band, lowest frequency first; from the apex on"}
  channel_gains_db: {default: 0, about: "one gain, or one for each electrode"}
  t_levels_ua:      {default: 60, about: "one threshold, or one for each electrode"}
  m_levels_ua:      {default: 600, about: "one most comfortable level, or one for each electrode"}
  phase_width_us:   {default: 32, about: the width of each phase of a pulse}
  phase_gap_us:     {default: 2.1, about: the gap between the phases}
  pulse_shape:      {about: "triphasic, in place of biphasic"}
  device:           {default: devices/med-el, about: the profile of the implant}
nodes:
  front:     {graph: parts/compressing-front-end, in: [audio, agc_link], expose: true}
  channels:  {type: channel-gains, in: denoise, gains_db: $channel_gains_db, c_db_spl: 106,
              about: A tone of 100 dB SPL reaches M.}
  growth:    {type: loudness-growth, in: channels, t_db_spl: 25, c_db_spl: 100, alpha: 500}
  device:    {graph: $device, in: growth}
  sequence:  {type: sequence, in: device}
  currents:  {type: microamps, in: sequence, electrodes: $electrodes, t_levels_ua: $t_levels_ua,
              m_levels_ua: $m_levels_ua, phase_width_us: $phase_width_us, phase_gap_us: $phase_gap_us}
  implant:   {type: shape-pulses, in: currents, when: $pulse_shape, shape: $pulse_shape}
outputs:
  pulses: implant
  magnitudes: growth
