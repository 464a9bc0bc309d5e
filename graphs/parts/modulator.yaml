version: 1
about: Selects on the unmodulated envelopes, and then multiplies them by a carrier at F0.
params:
  maxima:        {about: "channels stimulated in each frame; 8, or all if there are fewer"}
  selector:      {default: select, about: "select for the largest, or select-masking"}
  bonus_db:      {default: 2, about: "hysteresis: the last frame's channels rank this much higher"}
  shape:         {default: raised, about: "raised, half_wave, square, sawtooth, decay or gate"}
  depth:         {default: 1, about: the full depth of the modulation}
  carrier_level: {default: peak, about: "what modulation keeps: peak or rms"}
  wait_for_f0:   {default: true, about: "whether the sound waits for its own F0; if not, it takes the newest"}
inputs:
  envelopes: envelopes
  f0: f0
  depth: values
  phases: {kind: phases, optional: true}
  maxima_link: {kind: envelopes, optional: true}
nodes:
  chosen:    {type: $selector, in: [envelopes, depth, maxima_link], align: true, count: $maxima,
              bonus_db: $bonus_db}
  carrier:   {type: carrier, in: [chosen, f0, depth, phases], level: $carrier_level, align: $wait_for_f0,
              expose: [shape, depth]}
  modulated: {type: multiply, in: [chosen, carrier], align: true}
outputs:
  envelopes: modulated
  selection: chosen.selection
