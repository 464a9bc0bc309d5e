version: 1
about: F0mod, which smooths ACE's envelopes and then modulates them at the pitch of the sound.
role: strategy
params:
  rate_hz:     {default: 1800, about: pulses a second on each channel}
  pitch:       {default: f0/tracker, about: any graph that turns audio into F0}
  shape:       {default: raised, about: "the carrier: raised, half_wave, square, sawtooth, decay or gate"}
  wait_for_f0: {default: true, about: "whether the sound waits for its own F0; if not, it takes the newest"}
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
  pitched:    {graph: parts/follow-up, in: plain, expose: true}
  # The depth rises to 1 where the sound is voiced, and fades the plain envelopes into the pitched ones.
  depth:      {graph: parts/depth, in: {envelopes: plain, f0: f0, audio: front}, expose: true}
  envelopes:  {type: blend, in: {plain: plain, pitched: pitched, depth: depth}}
  denoise:    {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  # Apply the listener's gain for each channel, keep the largest, and multiply them by a carrier at F0.
  channels:   {graph: parts/channels, in: envelopes, expose: true}
  modulated:  {graph: parts/modulator, expose: true,
               in: {envelopes: channels, f0: f0, depth: depth, maxima_link: maxima_link}}
  # Loudness growth compresses each envelope into a magnitude, from 0 at T to 1 at C.
  magnitudes: {graph: parts/loudness, in: modulated, expose: true}
  # The chosen channels get a pulse each, in turn, between the listener's T and C levels.
  pulses:     {graph: parts/pulses, in: {magnitudes: magnitudes, selection: modulated.selection}, expose: true}
  vocoder:    {graph: $vocoder, in: pulses, expose: true}
outputs: {pulses: pulses, magnitudes: magnitudes, envelopes: envelopes, sound: vocoder, f0: f0}
aliases: parts/former-names/ace
