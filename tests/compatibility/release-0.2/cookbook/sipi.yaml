# sipi.yaml
version: 1
about: A modulated train with a second pulse just after each peak of its envelope
base: pulse-train
params: {rate_hz: 1000, modulation_hz: 125, modulation_depth: 0.3}
nodes:
  peaks: {type: events, in: envelope, at: peaks}
after:
  pulses: {type: repeat-pulses, in: {events: peaks}, after_us: 100}
