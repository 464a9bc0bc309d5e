version: 1
about: >
  What pulses may sound like if each is heard at the pitch of its place in the cochlea. It is no
  model of a listener.
params:
  device:             {about: "the profile of the implant, for pulses from a file"}
  insertion_depth_mm: {about: "how far the most apical electrode lies from the base; the profile's"}
  spread_db_per_mm:   {default: 8, about: how fast the excitation falls with distance}
  dead_regions:       {about: "stretches that give no sound, as rows [from_mm, to_mm] from the base"}
  vocoder_carrier:    {default: noise, about: noise or sine}
  vocoder_rate_hz:    {default: 44100, about: the sample rate of the sound}
  seed:               {default: 1, about: for a vocoder's noise}
  # Pulses from a strategy carry their map; these are for those from a file.
  electrodes:         {about: "the active electrodes, lowest frequency first; 22 down to 1"}
  t_levels:           {about: "one threshold, or one for each electrode"}
  c_levels:           {about: "one comfortable level, or one for each electrode"}
  volume_percent:     {about: the share of the range from T to C that was used}
  t_db_spl:           {about: the level of speech that just reaches the T levels}
  c_db_spl:           {about: the level of speech that just reaches the C levels}
  q:                  {about: percent of the magnitude lost 10 dB under saturation}
  base_level:         {about: "the envelope that reaches the T levels, in place of t_db_spl"}
  saturation_level:   {about: the envelope that reaches the C levels}
inputs:
  pulses: pulses
nodes:
  device:    {graph: $device, in: pulses, when: $device}
  unmapped:  {type: inverse-map, in: device, bands: greenwood,
              expose: [electrodes, t_levels, c_levels, volume_percent],
              about: "The places alone give the pitch, so any bands will do."}
  levels:    {type: inverse-growth, in: unmapped,
              expose: [t_db_spl, c_db_spl, q, base_level, saturation_level]}
  envelopes: {type: excitation, in: [levels, unmapped.places],
              expose: [dead_regions, insertion_depth_mm, spread_db_per_mm]}
  smooth:    {type: frame-rate, in: envelopes, rate_hz: $vocoder_rate_hz, method: linear}
  carriers:  {type: band-carriers, in: smooth, carrier: $vocoder_carrier, seed: $seed}
  bands:     {type: multiply, in: [carriers, smooth]}
  sum:       {type: sum-columns, in: bands}
  sound:     {type: from-start, in: sum}
outputs:
  sound: sound
  envelopes: envelopes
