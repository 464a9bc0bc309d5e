version: 1
about: F0mod, which smooths ACE's envelopes and then modulates them at the pitch of the sound.
base: parts/strategy
params:
  pitch:   {default: f0/tracker, about: any graph that turns audio into F0}
  rate_hz: 1800
  shape:   {default: raised, about: "the carrier: raised, half_wave, square, sawtooth, decay or gate"}
  wait_for_f0: {default: true, about: "whether the sound waits for its own F0; if not, it takes the newest"}
inputs:
  maxima_link: {kind: envelopes, optional: true}
  pitch_link:  {kind: audio, optional: true}
nodes:
  f0:        {graph: $pitch, in: pitch_link or front.calibrated}
  plain:     {graph: $extractor, in: front, expose: true}
  pitched:   {graph: parts/follow-up, in: plain, expose: true}
  depth:     {graph: parts/depth, in: [plain, f0, front], expose: true}
  envelopes: {type: blend, in: [plain, pitched, depth]}
  modulated: {graph: parts/modulator, expose: true,
              in: {envelopes: channels, f0: f0, depth: depth, maxima_link: maxima_link}}
  implant:   {graph: parts/stimulation, in: [modulated, modulated.selection], expose: true}
outputs:
  f0: f0
