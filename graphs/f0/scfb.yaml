version: 1
about: The components of the synchrony capture filterbank, through the harmonic sieve.
params:
  min_hz:         {default: 107.4, about: the lowest F0}
  max_hz:         {default: 425.1, about: the highest F0}
  voicing:        {default: true, about: with false it guesses wherever there is a component}
  min_confidence: {default: 0.25, about: the least share of the sound's power that the sieve must collect}
  low_hz:         {about: "the filterbank's lowest centre; 100 Hz, with more channels below if min_hz is lower"}
inputs:
  audio: audio
nodes:
  centred: {type: remove-offset, in: audio}
  bank:    {graph: analysis/scfb, in: centred, expose: true, extend_to_hz: $low_hz or $min_hz,
            align_channels: true}
  sieve:   {type: sieve, in: bank.components, step_cents: 10, expose: [min_hz, max_hz]}
  power:   {type: power, in: bank.resampled, of_amplitude: true, window_s: 0.025, rate_hz: 500}
  best:    {type: best-candidate, in: {salience: sieve, total: power}, align: true}
  refined: {type: refine-f0, in: [best, bank.components], align: true}
  voiced:  {type: voicing, in: [refined, power], align: true, when: $voicing,
            min_confidence: $min_confidence, quiet_confidence: 0.7}
outputs:
  f0: voiced
