version: 1
about: Each shape has the mean, rms and vector strength of its formula, and can keep the power.
graph:
  inputs: {audio: audio}
  nodes:
    f0:      {type: given-f0, in: audio, hz: 101}
    carrier: {type: carrier, in: [audio, f0], shape: $shape}
    level:   {type: carrier, in: [audio, f0], shape: $shape, level: rms, depth: 0.7}
    cue:     {type: pitch-cue, in: carrier, hz: 101}
  outputs: {carrier: carrier}
stimulus: {type: noise}
expect:
  - {mean: $mean, rms: $rms, within: 0.002}
  - {wire: level, rms: 1, within: 0.003}
  - {wire: cue, column: vector_strength, from_s: 0.3, to_s: 0.7, near: $vs, within: 0.006}
cases:
  - {shape: raised, mean: 0.5, rms: 0.612, vs: 0.5}
  - {shape: half_wave, mean: 0.318, rms: 0.5, vs: 0.785}
  - {shape: square, mean: 0.5, rms: 0.707, vs: 0.637}
  - {shape: sawtooth, mean: 0.5, rms: 0.577, vs: 0.318}
  - {shape: decay, mean: 0.245, rms: 0.354, vs: 0.537}
  - {shape: gate, mean: 0.433, rms: 0.614, vs: 0.686}
