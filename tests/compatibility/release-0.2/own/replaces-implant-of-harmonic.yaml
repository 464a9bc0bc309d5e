version: 1
about: harmonic with the pulses of a fixed map
base: harmonic
nodes:
  implant: {graph: parts/pulses, in: [modulated, chosen.selection], t_levels: 100, c_levels: 180,
            expose: true}
