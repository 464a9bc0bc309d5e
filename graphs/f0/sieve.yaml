version: 1
about: The phase vocoder and harmonic sieve of Lee, McDermott and Holmes (2002). It gives notes.
params:
  min_hz:         {default: 110, about: the lowest F0; a lower one lengthens the window}
  max_hz:         {default: 415.31, about: the highest F0}
  voicing:        {default: true, about: with false it always guesses}
  min_confidence: {default: 0.18, about: the least share of the power that counts as voiced}
  reject_noise:   {default: false, about: "whether a voice must also stand out from coloured noise; the paper has no such test"}
  step_cents:     {default: 100, about: the step between candidates}
  hop:            {default: 62, about: samples between frames at 8000 Hz}
  frames:         {default: 4, about: frames added up for a decision}
  overlap:        {default: false, about: whether to decide with every frame}
  average_frames: {default: 1, about: "frames added up in the vocoder; try 4, with frames=1"}
inputs:
  audio: audio
nodes:
  centred:  {type: remove-offset, in: audio}
  slow:     {type: resample, in: centred, sample_rate_hz: 8000, quality: 4}
  spectrum: {type: stft, in: slow, window: hamming, size: 128, centred: true, periods: 1.75,
             expose: [hop, min_hz]}
  partials: {type: phase-vocoder, in: spectrum, average_frames: $average_frames}
  sieve:    {type: sieve, in: partials, expose: [min_hz, max_hz, step_cents]}
  scores:   {type: sum-frames, in: sieve, count: $frames, overlap: $overlap}
  power:    {type: sum-frames, in: sieve.power, count: $frames, overlap: $overlap}
  best:     {type: best-candidate, in: {salience: scores, total: power}}
  voiced:   {type: voicing, in: best, when: $voicing, min_confidence: $min_confidence}
  fine:     {type: stft, in: slow, only_if: $reject_noise, window: hamming, size: 256, padded_size: 1024,
             centred: true, periods: 2.5, min_hz: $min_hz, rate_hz: 200}
  harmonic: {type: reject-noise, in: [voiced, fine], when: $reject_noise, align: true}
outputs:
  f0: harmonic
