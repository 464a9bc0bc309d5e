version: 1
about: CIS, Continuous Interleaved Sampling. Each frame stimulates every channel.
role: strategy
params:
  rate_hz:   {default: 500, about: pulses a second on each channel}
  extractor: {default: envelopes/fft, about: any graph that turns audio into envelopes}
  denoise:   {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder:   {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:    audio
  agc_link: {kind: audio, optional: true}   # bilateral wires the links between ears
nodes:
  # Resample, imitate the microphone, and limit loud sound with a gain control.
  front:      {graph: parts/front-end, in: [audio, agc_link], expose: true}
  # A filterbank gives each channel an envelope; by default, from sums of FFT bins.
  envelopes:  {graph: $extractor, in: front, expose: true}
  denoise:    {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  # Apply the listener's gain for each channel.
  channels:   {graph: parts/channels, in: envelopes, expose: true}
  # Loudness growth compresses each envelope into a magnitude, from 0 at T to 1 at C.
  magnitudes: {graph: parts/loudness, in: channels, expose: true}
  # The channels get a pulse each, in turn, between the listener's T and C levels.
  pulses:     {graph: parts/pulses, in: magnitudes, expose: true}
  vocoder:    {graph: $vocoder, in: pulses, expose: true}
outputs: {pulses: pulses, magnitudes: magnitudes, envelopes: envelopes, sound: vocoder}
aliases: parts/former-names/ace
