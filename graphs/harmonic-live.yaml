version: 1
about: Our own strategy, at a delay that can be worn. It gates the magnitudes at the newest F0.
role: strategy
params:
  rate_hz:         {default: 1800, about: pulses a second on each channel}
  maxima:          {about: "channels stimulated in each frame; 8, or all if there are fewer"}
  pitch:           {default: parts/live-pitch, about: any graph that turns audio into F0}
  wait_for_f0:     {default: false, about: whether the sound waits for its own F0}
  depth:           {default: 1, about: the full depth of the modulation}
  duty:            {default: 0.49, about: the share of each period of F0 that has pulses}
  balance:         {default: true, about: "whether gated pulses are raised to keep ACE's loudness"}
  make_up_db:      {default: 0, about: "a gain for voiced sound, besides the balance"}
  transients:      {default: true, about: whether onsets are left unmodulated}
  t_levels:        {default: 1, about: "one threshold, or one for each electrode"}
  c_levels:        {default: 100, about: "one comfortable level, or one for each electrode"}
  volume_percent:  {default: 100, about: the share of the range from T to C that is used}
  follow_up_order: 3
  ramp_s:          0.005
  f0_fade_hz:      100
  extractor:       {default: envelopes/fft, about: any graph that turns audio into envelopes}
  denoise:         {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder:         {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:       audio
  agc_link:    {kind: audio, optional: true}   # bilateral wires the links between ears
  maxima_link: {kind: envelopes, optional: true}
  pitch_link:  {kind: audio, optional: true}
nodes:
  # Resample, imitate the microphone, and limit loud sound with a gain control.
  front:      {graph: parts/front-end, in: [audio, agc_link], expose: true}
  f0:         {graph: $pitch, in: pitch_link or front.calibrated}
  # ACE's envelopes, and the same without their own beats. The low-pass at 60 Hz smooths powers,
  # since smoothing amplitudes would weaken the wide bands.
  plain:      {graph: $extractor, in: front, expose: true}
  power:      {type: multiply, in: [plain, plain]}
  smooth:     {graph: parts/follow-up, in: power, expose: true}
  root:       {type: formula, in: smooth, value: sqrt(x)}
  pitched:    {type: gain, in: root, when: $make_up_db, gain_db: $make_up_db}
  # The depth rises to 1 where the sound is voiced, and fades the plain envelopes into the pitched ones.
  depth:      {graph: parts/depth, in: {envelopes: plain, f0: f0, audio: front}, expose: true}
  envelopes:  {type: blend, in: {plain: plain, pitched: pitched, depth: depth}}
  denoise:    {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  # Apply the listener's gain for each channel, keep the largest, and compress them by loudness growth.
  channels:   {graph: parts/channels, in: envelopes, expose: true}
  chosen:     {type: select, in: {envelopes: channels, link: maxima_link}, align: true, count: $maxima}
  loudness:   {graph: parts/loudness, in: chosen, expose: true}
  # A gate at F0 takes away half of the pulses, and the balance raises the rest to the same loudness.
  carrier:    {type: pitch-gate, in: {clock: loudness, f0: f0, depth: depth}, align: $wait_for_f0, expose: true}
  balanced:   {type: balance-loudness, in: [loudness, carrier.cycle], when: $balance, align: true, expose: true}
  magnitudes: {type: multiply, in: [balanced, carrier], align: true}
  # The chosen channels get a pulse each, in turn, between the listener's T and C levels.
  pulses:     {graph: parts/pulses, in: {magnitudes: magnitudes, selection: chosen.selection}, expose: true}
  vocoder:    {graph: $vocoder, in: pulses, expose: true}
outputs: {pulses: pulses, magnitudes: magnitudes, envelopes: envelopes, sound: vocoder, f0: f0}
aliases: parts/former-names/harmonic
