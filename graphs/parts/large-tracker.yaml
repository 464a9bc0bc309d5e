version: 1
about: The large tracker's best guess at F0, with the evidence that only it weighs.
params:
  min_hz:  {default: 50, about: the lowest F0}
  max_hz:  {default: 1000, about: the highest F0}
  delay_s: {default: 0.035, about: "the most delay: 0.035, 0.025, 0.015, 0.005 or 0"}
inputs:
  short: evidence
  long: evidence
  audio: audio
nodes:
  periods:  {graph: parts/period-evidence, in: audio}
  heads:    {type: network, weights: ../f0/tracker-large.network,
             in: {short: short, long: long, low: periods.low, middle: periods.middle,
                  high: periods.high}}
  scores:   {type: pitch-heads, in: [heads, long], expose: [min_hz, max_hz, delay_s]}
  best:     {type: best-candidate, in: {salience: scores, confidence: scores.voicing},
             interpolate: true}
outputs:
  f0: best
