version: 1
about: ACE, the Advanced Combination Encoder. Each frame stimulates its largest channels.
role: strategy
params:
  rate_hz:   {default: 900, about: pulses a second on each channel}
  maxima:    {about: "channels stimulated in each frame; 8, or all if there are fewer"}
  extractor: {default: envelopes/fft, about: any graph that turns audio into envelopes}
  denoise:   {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder:   {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:       audio
  agc_link:    {kind: audio, optional: true}   # bilateral wires the links between ears
  maxima_link: {kind: envelopes, optional: true}
nodes:
  # Resample, imitate the microphone, and limit loud sound with a gain control.
  front:      {graph: parts/front-end, in: [audio, agc_link], expose: true}
  # A filterbank gives each channel an envelope; by default, from sums of FFT bins.
  envelopes:  {graph: $extractor, in: front, expose: true}
  denoise:    {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  # Apply the listener's gain for each channel, and keep the largest channels of each frame.
  channels:   {graph: parts/channels, in: envelopes, expose: true}
  chosen:     {type: select, in: {envelopes: channels, link: maxima_link}, align: true, count: $maxima}
  # Loudness growth compresses each envelope into a magnitude, from 0 at T to 1 at C.
  magnitudes: {graph: parts/loudness, in: chosen, expose: true}
  # The chosen channels get a pulse each, in turn, between the listener's T and C levels.
  pulses:     {graph: parts/pulses, in: {magnitudes: magnitudes, selection: chosen.selection}, expose: true}
  vocoder:    {graph: $vocoder, in: pulses, expose: true}
outputs: {pulses: pulses, magnitudes: magnitudes, envelopes: envelopes, sound: vocoder}
aliases: parts/former-names/ace
