# No shipped graph uses this. It stays for the graphs that were written with release 0.2.
version: 1
about: From magnitudes and peaks to HiRes 120's pairs of pulses, one cycle after another.
params:
  steering_steps:     {default: 9, about: the places from one electrode to the next; 0 is continuous}
  steering_range:     {default: 1, about: the share of that span in use}
  carrier_mode:       {default: envelope, about: "what the carrier multiplies: envelope, current or none"}
  carrier_depth:      {default: 1, about: "the depth of the carrier, from 0 to 1"}
  t_levels_ua:        {default: 50, about: "one threshold, or 16 from the apex on"}
  m_levels_ua:        {default: 500, about: "one most comfortable level, or 16"}
  idr_db:             {default: 60, about: "the input dynamic range from T to M: one, or 16"}
  electrode_gains_db: {default: 0, about: "one gain, or 16"}
  max_current_ua:     {default: 2048, about: "the ceiling: one, or 16"}
  phase_width_us:     {default: 18, about: "the width of each phase, which also sets the pulse rate"}
  channel_order:      {default: [1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15, 4, 8, 12],
                       about: the channels as they fire}
  device:             {default: devices/advanced-bionics, about: the profile of the implant}
inputs:
  magnitudes: magnitudes
  frequencies: frequencies
  positions: values
nodes:
  device:   {graph: $device, in: magnitudes}
  steering: {type: steering, in: positions, steps: $steering_steps, range: $steering_range}
  held:     {type: cycles, in: device, phase_width_us: $phase_width_us}
  peaks:    {type: cycles, in: frequencies, phase_width_us: $phase_width_us}
  shares:   {type: cycles, in: steering, phase_width_us: $phase_width_us}
  carrier:  {type: peak-carrier, in: [held, peaks], mode: $carrier_mode, depth: $carrier_depth}
  currents: {type: steered-currents, in: [carrier, shares, carrier.gains], t_levels_ua: $t_levels_ua,
             m_levels_ua: $m_levels_ua, idr_db: $idr_db, gains_db: $electrode_gains_db,
             max_current_ua: $max_current_ua}
  pairs:    {type: interleave, in: [currents.apical, currents.basal], order: $channel_order,
             phase_width_us: $phase_width_us, phase_gap_us: 0}
outputs:
  pulses: pairs
  magnitudes: carrier
