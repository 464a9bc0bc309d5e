version: 1
about: HSSE, the Harmonic Single Sideband Encoder. Each harmonic's envelope is modulated at F0.
role: strategy
params:
  rate_hz:      {default: 1800, about: pulses a second on each channel}
  pitch:        {default: f0/tracker, about: any graph that turns audio into F0}
  shape:        {default: half_wave, about: "the carrier: raised, half_wave, square, sawtooth, decay or gate"}
  wait_for_f0:  {default: true, about: "whether the sound waits for its own F0; if not, it takes the newest"}
  demodulator:  {default: two-stage-demodulator,
                 about: "two-stage-demodulator is fast, and demodulator exact; or fft-demodulator"}
  follow_up_hz: {about: "the cut-off of a follow-up filter, if there is to be one"}
  extractor:    {default: envelopes/fft, about: any graph that turns audio into envelopes}
  denoise:      {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder:      {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:       audio
  agc_link:    {kind: audio, optional: true}   # bilateral wires the links between ears
  maxima_link: {kind: envelopes, optional: true}
  pitch_link:  {kind: audio, optional: true}
nodes:
  # Resample, imitate the microphone, and limit loud sound with a gain control.
  front:      {graph: parts/front-end, in: [audio, agc_link], expose: true}
  f0:         {graph: $pitch, in: pitch_link or front.calibrated}
  # Unvoiced sound has ACE's envelopes. In voiced sound, each harmonic is shifted down to 0 Hz,
  # which gives its envelope, and goes to the channel in whose band it lies.
  plain:      {graph: $extractor, in: front, expose: true}
  harmonics:  {graph: parts/demodulator, in: [front, f0], complex: false, expose: true}
  mapped:     {graph: parts/mapper, in: [harmonics, harmonics.f0], expose: true}
  pitched:    {graph: parts/follow-up, in: mapped, when: $follow_up_hz, expose: true}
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
