version: 1
about: Fits T and C levels for a strategy to the model nerve. Save them with -o map.yaml.
params:
  strategy: {default: ace, about: "a strategy for one ear; two ears need a fit each"}
nodes:
  silence:  {type: tone, rms: 0, duration_s: 0.1}
  awaited:  {type: await-fit, in: silence}
  strategy: {graph: $strategy, in: awaited, expose: {except: [seed]}, about: The seed is the nerve's.}
  fitted:   {graph: parts/fitting, in: strategy.pulses, expose: true}
outputs:
  map: fitted.map
