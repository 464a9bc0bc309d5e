version: 1
about: Our own estimator, for speech, song and instruments, also in noise.
params:
  model:          {default: small, choices: [small, large],
                   about: "small, or large, which errs less and costs more"}
  min_hz:         {default: 50, about: the lowest F0}
  max_hz:         {default: 1000, about: the highest F0}
  voicing:        {default: true, about: with false it always guesses}
  min_confidence: {default: 0.5, about: the probability of a voice around which voicing switches}
  delay_s:        {default: 0.035, about: "the most delay: 0.035, 0.025 or 0.015; if large, also 0.005 or 0"}
inputs:
  audio: audio
nodes:
  evidence: {graph: parts/pitch-evidence, in: audio}
  # The best guess at F0, by one model or the other.
  scores:   {type: pitch-network, in: [evidence.short, evidence.long], only_if: $model is small,
             weights: tracker-weights.csv, expose: [min_hz, max_hz, delay_s]}
  best:     {type: best-candidate, in: {salience: scores, confidence: scores.voicing},
             only_if: $model is small, interpolate: true}
  large:    {graph: parts/large-tracker, in: [evidence.short, evidence.long, evidence.audio],
             only_if: $model is large, expose: [min_hz, max_hz, delay_s]}
  # Both are corrected where the sound is a plain tone.
  low_tone: {type: plain-tone, in: [large or best, evidence.long_spectrum], glides: $model is large,
             expose: [min_hz, max_hz]}
  tone:     {type: plain-tone, in: [low_tone, evidence.short_spectrum], glides: $model is large,
             expose: [min_hz, max_hz]}
  # The large model then needs only a threshold.
  judged:   {type: voicing, in: tone, when: $voicing, only_if: $model is large,
             min_confidence: $min_confidence}
  # The small one needs hysteresis, and its F0 is sharpened on the waveform.
  voiced:   {type: voicing, in: tone, when: $voicing, only_if: $model is small,
             min_confidence: $min_confidence, hysteresis: 0.15}
  smooth:   {type: sinc-low-pass, in: evidence.audio, cutoff_hz: 1500}
  refined:  {type: refine-period, in: [smooth, voiced], only_if: $model is small, span_s: 0.022,
             reach_cents: 80, expose: [min_hz, max_hz]}
outputs:
  f0: judged or refined
