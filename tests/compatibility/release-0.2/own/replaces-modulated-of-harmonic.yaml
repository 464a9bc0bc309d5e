version: 1
about: harmonic with half of the modulation
base: harmonic
nodes:
  half:      {type: formula, in: carrier, value: "0.5 + 0.5 * x"}
  modulated: {type: multiply, in: [loudness, half], align: true}
