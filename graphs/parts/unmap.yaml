version: 1
about: >
  From pulses back to envelopes. Pulses from a strategy carry their map; the parameters are for
  those from a file.
base: parts/bands
accepts: parts/map
params:
  spread_db:        {about: "current spread: the fall from one electrode to the next; by default none"}
  sample_rate_hz:   {default: 16000, about: the rate that the frequency table refers to}
  t_levels:         {about: "one threshold, or one for each electrode"}
  c_levels:         {about: "one comfortable level, or one for each electrode"}
  volume_percent:   {about: the share of the range from T to C that was used}
  t_db_spl:         {about: the level of speech that just reaches the T levels}
  c_db_spl:         {about: the level of speech that just reaches the C levels}
  q:                {about: percent of the magnitude lost 10 dB under saturation}
  base_level:       {about: "the envelope that reaches the T levels, in place of t_db_spl"}
  saturation_level: {about: the envelope that reaches the C levels}
inputs:
  pulses: pulses
nodes:
  mapped:     {type: attach-map, in: pulses,
               expose: [electrodes, bands, band_edges_hz, sample_rate_hz, t_levels, c_levels, volume_percent]}
  magnitudes: {type: inverse-map, in: pulses,
               expose: [electrodes, bands, band_edges_hz, sample_rate_hz, t_levels, c_levels, volume_percent]}
  envelopes:  {type: inverse-growth, in: magnitudes,
               expose: [t_db_spl, c_db_spl, q, base_level, saturation_level]}
  spread:     {type: current-spread, in: envelopes, when: $spread_db, spread_db: $spread_db}
outputs:
  envelopes: spread
  magnitudes: magnitudes
  pulses: mapped
  places: magnitudes.places
