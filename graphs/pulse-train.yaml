version: 1
about: A steady or amplitude-modulated train of pulses on chosen electrodes, for psychophysics.
params:
  electrode:        {default: 11, about: "one electrode, or a list of them, which take turns"}
  rate_hz:          {default: 900, about: pulses a second on each electrode}
  level:            {default: 100, about: "one current level, or one for each electrode"}
  current_ua:       {about: "microamps, in place of a level"}
  duration_s:       {default: 0.5, about: the length of the train}
  modulation_hz:    {default: 0, about: the frequency of a sine that modulates the current}
  modulation_depth: {default: 0, about: "its index, from 0 to 1"}
  simultaneous:     {default: false, about: whether the electrodes fire at once}
  phase_width_us:   {default: 25, about: the width of each phase of a pulse}
  phase_gap_us:     {about: the gap between the phases; the shortest that the device allows}
  pulse_shape:      {about: "biphasic, triphasic or asymmetric"}
  polarity:         {about: "the first phase: cathodic or anodic"}
  device:           {default: devices/nucleus, about: the profile of the implant}
nodes:
  envelope: {type: tone, hz: 0, phase_deg: 90, rms: 0.7071067811865476, sample_rate_hz: $rate_hz,
             electrodes: $electrode, expose: [duration_s, modulation_hz, modulation_depth, simultaneous],
             about: "A sine of 0 Hz at its crest is 1, so this is the modulation alone."}
  device:   {graph: $device, in: envelope}
  currents: {type: fixed-currents, in: device, electrodes: $electrode, expose: [level, current_ua]}
  train:    {type: interleave, in: currents, expose: [simultaneous, phase_width_us, phase_gap_us]}
  shaped:   {type: shape-pulses, in: train, when: $pulse_shape or $polarity, shape: $pulse_shape,
             polarity: $polarity}
outputs:
  pulses: shaped
