version: 1
about: Our own strategy, which modulates at F0 after loudness growth. So its depth holds at any level.
base: f0mod
params:
  maxima:     {about: "channels stimulated in each frame; 8, or all if there are fewer"}
  shape:      gate
  make_up_db: {default: 4, about: restores the power that the carrier takes}
  transients: {default: true, about: whether onsets are left unmodulated}
nodes:
  smooth:    {graph: parts/follow-up, in: plain, expose: true}
  pitched:   {type: gain, in: smooth, gain_db: $make_up_db}
  chosen:    {type: select, in: {envelopes: channels, link: maxima_link}, align: true, count: $maxima}
  loudness:  {graph: parts/loudness, in: chosen, expose: true}
  carrier:   {type: carrier, in: [loudness, f0, depth], shape: $shape, align: $wait_for_f0}
  modulated: {type: multiply, in: [loudness, carrier], align: true}
  implant:   {graph: parts/pulses, in: [modulated, chosen.selection], expose: true}
outputs:
  magnitudes: modulated
