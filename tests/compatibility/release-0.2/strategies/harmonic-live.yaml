version: 1
about: Our own strategy, at a delay that can be worn. It gates the magnitudes at the newest F0.
base: harmonic
params:
  pitch:           {default: parts/live-pitch, about: any graph that turns audio into F0}
  wait_for_f0:     {default: false, about: whether the sound waits for its own F0}
  depth:           {default: 1, about: the full depth of the modulation}
  duty:            {default: 0.49, about: the share of each period of F0 that has pulses}
  shape:           {about: "none, since the gate has a duty in its place"}
  balance:         {default: true, about: "whether gated pulses are raised to keep ACE's loudness"}
  make_up_db:      {default: 0, about: "a gain for voiced sound, besides the balance"}
  # The balance needs the map too.
  t_levels:        {default: 1, about: "one threshold, or one for each electrode"}
  c_levels:        {default: 100, about: "one comfortable level, or one for each electrode"}
  volume_percent:  {default: 100, about: the share of the range from T to C that is used}
  # A faster filter and ramp than harmonic's, and a fade at the top of the range of F0.
  follow_up_order: 3
  ramp_s:          0.005
  f0_fade_hz:      100
nodes:
  # The follow-up filter smooths powers, since smoothing amplitudes would weaken the wide bands.
  power:     {type: multiply, in: [plain, plain]}
  smooth:    {graph: parts/follow-up, in: power, expose: true}
  root:      {type: formula, in: smooth, value: sqrt(x)}
  pitched:   {type: gain, in: root, when: $make_up_db, gain_db: $make_up_db}
  # The gate takes away half of the pulses, and the balance raises the rest.
  carrier:   {type: pitch-gate, in: [loudness, f0, depth], align: $wait_for_f0, duty: $duty,
              depth: $depth}
  balanced:  {type: balance-loudness, in: [loudness, carrier.cycle], when: $balance, align: true,
              t_levels: $t_levels, c_levels: $c_levels, volume_percent: $volume_percent}
  modulated: {type: multiply, in: [balanced, carrier], align: true}
