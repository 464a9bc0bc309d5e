version: 1
about: HSSE with phase encoding. Each channel's carrier follows the phase of its own harmonic.
base: hsse
params:
  demodulator: {default: demodulator,
                about: "demodulator is exact, which the phases need; or two-stage-demodulator, or fft-demodulator"}
nodes:
  harmonics: {graph: parts/demodulator, in: [front, f0], complex: true, expose: true}
  phases:    {type: harmonic-phases, in: [harmonics, f0], align: $wait_for_f0}
  mapped:    {graph: parts/mapper, in: {harmonics: harmonics, f0: harmonics.f0, phases: phases}, expose: true}
  modulated: {graph: parts/modulator, expose: true,
              in: {envelopes: channels, f0: f0, depth: depth, phases: mapped.phases, maxima_link: maxima_link}}
