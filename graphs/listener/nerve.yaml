version: 1
about: A model of the auditory nerve under the pulses, and what can be read from its spikes.
base: parts/nerve-model
params:
  trials: {default: 1, about: how often each fibre hears the pulses; spikes shows the first time}
  device: {about: "the profile of the implant, for pulses from a file; devices/nucleus"}
nodes:
  device:    {graph: $device, in: pulses, when: $device}
  spikes:    {type: fibres, in: device, expose: true}
  neurogram: {type: neurogram, in: spikes.all_trials}
  neural:    {type: spike-rate, in: spikes.all_trials}
  mckay:     {type: mckay-loudness, in: device}
  loudness:  {type: merge, in: [neural, mckay], align: true}
  pooled:    {type: spike-rate, in: spikes.all_trials, rate_hz: 10000}
  f0:        {type: envelope-pitch, in: pooled}
  pitches:   {type: spike-pitches, in: spikes.all_trials}
outputs:
  neurogram: neurogram
  spikes: spikes
  loudness: loudness
  f0: f0
  pitches: pitches
