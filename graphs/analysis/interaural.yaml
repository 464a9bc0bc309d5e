version: 1
about: The delay between two ears, by equalisation and cancellation.
params:
  max_delay_s: {default: 0.001, about: the largest delay either way}
  window_s:    {default: 0.025, about: the length of the window}
  rate_hz:     {default: 100, about: frames a second}
inputs:
  audio: {kind: audio, channels: 2}
nodes:
  resampled: {type: resample, in: audio, sample_rate_hz: 16000}
  delay:     {type: interaural-delay, in: resampled, expose: [max_delay_s, window_s, rate_hz]}
  taps:      {type: cancelling-taps, in: delay}
  rest:      {type: cancel, in: [resampled, taps]}
outputs:
  delay: delay
  cancelled: rest
