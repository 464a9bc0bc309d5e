version: 1
about: From magnitudes to the pulses of one listener's implant.
accepts: parts/map
params:
  pulse_order: {default: base_to_apex, about: base_to_apex or apex_to_base}
  device:      {default: devices/nucleus, about: the profile of the implant}
  array_size:  {about: "the electrodes that the implant has, if not the profile's 22"}
inputs:
  magnitudes: magnitudes
  selection: {kind: selection, optional: true}
nodes:
  device:   {graph: $device, in: magnitudes, array_size: $array_size}
  sequence: {type: sequence, in: [device, selection], align: true, order: $pulse_order}
  currents: {type: current-levels, in: sequence, expose: {except: [array_size]}}
outputs:
  pulses: currents
