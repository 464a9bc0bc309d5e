version: 1
about: Moves a strategy's pulses to T and C levels that are fitted to the model nerve.
base: parts/nerve-model
params:
  own_t: {about: "if set, the pulses' own T levels are kept"}
  own_c: {about: the same for their C or M levels}
nodes:
  fitted: {type: fit-levels, in: pulses, expose: {except: [t_levels, c_levels, t_levels_ua, m_levels_ua]}}
  map:    {type: map-of, in: fitted}
outputs:
  pulses: fitted
  map: map
