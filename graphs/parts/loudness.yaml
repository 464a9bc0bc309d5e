version: 1
about: From envelopes to magnitudes between 0 and 1.
params:
  t_db_spl:         {default: 25, about: the level of speech that just reaches the T levels}
  c_db_spl:         {default: 65, about: the level of speech that just reaches the C levels}
  q:                {default: 20, about: percent of the magnitude lost 10 dB under saturation}
  saturation_level: {default: 1, about: the envelope that reaches the C levels}
  base_level:       {about: "the envelope that reaches the T levels, in place of t_db_spl"}
inputs:
  envelopes: envelopes
nodes:
  growth: {type: loudness-growth, in: envelopes, t_db_spl: $t_db_spl, c_db_spl: $c_db_spl, q: $q,
           saturation_level: $saturation_level, base_level: $base_level}
outputs:
  magnitudes: growth
