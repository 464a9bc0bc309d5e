version: 1
about: Our own strategy, which modulates at F0 after loudness growth. So its depth holds at any level.
role: strategy
params:
  rate_hz:     {default: 1800, about: pulses a second on each channel}
  maxima:      {about: "channels stimulated in each frame; 8, or all if there are fewer"}
  pitch:       {default: f0/tracker, about: any graph that turns audio into F0}
  shape:       {default: gate, about: "the carrier: raised, half_wave, square, sawtooth, decay or gate"}
  wait_for_f0: {default: true, about: "whether the sound waits for its own F0; if not, it takes the newest"}
  make_up_db:  {default: 4, about: restores the power that the carrier takes}
  transients:  {default: true, about: whether onsets are left unmodulated}
  extractor:   {default: envelopes/fft, about: any graph that turns audio into envelopes}
  denoise:     {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder:     {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:       audio
  agc_link:    {kind: audio, optional: true}   # bilateral wires the links between ears
  maxima_link: {kind: envelopes, optional: true}
  pitch_link:  {kind: audio, optional: true}
nodes:
  # Resample, imitate the microphone, and limit loud sound with a gain control.
  front:      {graph: parts/front-end, in: [audio, agc_link], expose: true}
  f0:         {graph: $pitch, in: pitch_link or front.calibrated}
  # ACE's envelopes, and the same behind a low-pass at 60 Hz, which takes out their own beats.
  plain:      {graph: $extractor, in: front, expose: true}
  smooth:     {graph: parts/follow-up, in: plain, expose: true}
  pitched:    {type: gain, in: smooth, gain_db: $make_up_db}
  # The depth rises to 1 where the sound is voiced, and fades the plain envelopes into the pitched ones.
  depth:      {graph: parts/depth, in: {envelopes: plain, f0: f0, audio: front}, expose: true}
  envelopes:  {type: blend, in: {plain: plain, pitched: pitched, depth: depth}}
  denoise:    {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  # Apply the listener's gain for each channel, keep the largest, and compress them by loudness growth.
  channels:   {graph: parts/channels, in: envelopes, expose: true}
  chosen:     {type: select, in: {envelopes: channels, link: maxima_link}, align: true, count: $maxima}
  loudness:   {graph: parts/loudness, in: chosen, expose: true}
  # Only then multiply by a carrier at F0.
  carrier:    {type: carrier, in: {clock: loudness, f0: f0, depth: depth}, align: $wait_for_f0, expose: [shape]}
  magnitudes: {type: multiply, in: [loudness, carrier], align: true}
  # The chosen channels get a pulse each, in turn, between the listener's T and C levels.
  pulses:     {graph: parts/pulses, in: {magnitudes: magnitudes, selection: chosen.selection}, expose: true}
  vocoder:    {graph: $vocoder, in: pulses, expose: true}
outputs: {pulses: pulses, magnitudes: magnitudes, envelopes: envelopes, sound: vocoder, f0: f0}
aliases: parts/former-names/harmonic
