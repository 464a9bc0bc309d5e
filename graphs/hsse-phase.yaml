version: 1
about: HSSE with phase encoding. Each channel's carrier follows the phase of its own harmonic.
params:
  pitch:     {default: f0/tracker, about: any graph that turns audio into F0}
  rate_hz:   {default: 1800, about: pulses a second on each channel}
  shape:     {default: half_wave, about: "the carrier: raised, half_wave, square, sawtooth, decay or gate"}
  extractor: {default: envelopes/fft, about: any graph that turns audio into envelopes}
  envelope:  {default: vector_sum, about: "for envelopes/fft: vector_sum or power_sum"}
  follow_up_hz: {about: "the cut-off of a follow-up filter, if there is to be one"}
inputs:
  audio: audio
nodes:
  front:     {graph: parts/front-end, in: audio, expose: true}
  f0:        {graph: $pitch, in: front.calibrated}
  plain:     {graph: $extractor, in: front, expose: true}
  harmonics: {graph: parts/demodulator, in: [front, f0], complex: true, expose: true}
  phases:    {type: harmonic-phases, in: [harmonics, f0], align: true}
  mapped:    {graph: parts/mapper, in: [harmonics, harmonics.f0, phases], expose: true}
  pitched:   {graph: parts/follow-up, in: mapped, when: $follow_up_hz, expose: true}
  depth:     {graph: parts/depth, in: [plain, f0, front], expose: true}
  envelopes: {type: blend, in: [plain, pitched, depth], align: true}
  channels:  {graph: parts/channels, in: envelopes, expose: true}
  modulated: {graph: parts/modulator, in: [channels, f0, depth, mapped.phases], expose: true}
  implant:   {graph: parts/stimulation, in: [modulated, modulated.selection], expose: true}
outputs:
  pulses: implant.pulses
  magnitudes: implant.magnitudes
  envelopes: envelopes
  f0: f0
