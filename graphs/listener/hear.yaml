version: 1
about: From sound through a strategy to the model nerve, with a map that is fitted to that nerve.
params:
  strategy:    {default: ace, about: "a strategy for one ear; two ears need another graph, with a nerve for each"}
  t_levels:    {about: "thresholds of your own, in place of fitted ones"}
  c_levels:    {about: "comfortable levels of your own, in place of fitted ones"}
  t_levels_ua: {about: "the same, for a strategy that counts in microamps"}
  m_levels_ua: {about: "the same, for a strategy that counts in microamps"}
inputs:
  audio: audio
nodes:
  awaited:  {type: await-fit, in: audio, expose: true}
  strategy: {graph: $strategy, in: awaited, expose: {except: [seed]}, about: The seed is the nerve's.}
  fitted:   {type: fit-levels, in: strategy.pulses, expose: {except: [own_t, own_c]}}
  map:      {type: map-of, in: fitted}
  nerve:    {graph: listener/nerve, in: fitted, expose: true}
outputs:
  neurogram: nerve.neurogram
  spikes: nerve.spikes
  loudness: nerve.loudness
  f0: nerve.f0
  pitches: nerve.pitches
  pulses: fitted.pulses
  magnitudes: strategy.magnitudes
  map: map
aliases: {fitted.fitted: fitted, fitted.map: map}
