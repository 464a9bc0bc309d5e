version: 1
about: HSSE, the Harmonic Single Sideband Encoder. Each harmonic's envelope is modulated at F0.
base: f0mod
params:
  shape:        half_wave
  demodulator:  {default: two-stage-demodulator,
                 about: "two-stage-demodulator is fast, and demodulator exact; or fft-demodulator"}
  follow_up_hz: {about: "the cut-off of a follow-up filter, if there is to be one"}
nodes:
  harmonics: {graph: parts/demodulator, in: [front, f0], complex: false, expose: true}
  mapped:    {graph: parts/mapper, in: [harmonics, harmonics.f0], expose: true}
  pitched:   {graph: parts/follow-up, in: mapped, when: $follow_up_hz, expose: true}
