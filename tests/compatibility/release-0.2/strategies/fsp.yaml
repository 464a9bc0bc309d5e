version: 1
about: In the manner of MED-EL's FSP. The lowest channels fire when their band crosses zero.
base: hdcis
params:
  rate_hz: 750
  fine_channels: {default: 3, about: how many channels follow their zero crossings}
  burst_pulses:  {default: 1, about: the pulses for each crossing}
nodes:
  crossings: {type: events, in: envelopes.bands, at: crossings}
  sequence:  {type: schedule, in: [crossings, device], timed_channels: $fine_channels,
              burst_pulses: $burst_pulses}
