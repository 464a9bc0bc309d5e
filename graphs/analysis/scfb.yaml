version: 1
about: The synchrony capture filterbank of Kumaresan, Peddinti and Cariani (2012).
params:
  channels: {default: 200, about: how many}
  low_hz:   {default: 100, about: the lowest centre}
  high_hz:  {default: 5000, about: the highest centre}
  q:        {default: 4, about: a gammatone's centre over its bandwidth}
  form:     {default: recursive, about: "of the triplet: recursive, or the paper's fir"}
  extend_to_hz:   {about: "adds channels below low_hz, down to this"}
  align_channels: {default: false, about: whether the components wait for the slowest channel}
inputs:
  audio: audio
nodes:
  resampled:  {type: resample, in: audio, sample_rate_hz: 16000}
  bank:       {type: gammatone, in: resampled, expose: [channels, low_hz, high_hz, q, extend_to_hz]}
  loops:      {type: fdl-triplet, in: bank, form: $form}
  hz:         {type: align-channels, in: loops.frequencies, when: $align_channels}
  size:       {type: align-channels, in: loops.amplitudes, when: $align_channels}
  mean_hz:    {type: sum-frames, in: hz, count: 10, mean: true}
  mean_size:  {type: sum-frames, in: size, count: 10, mean: true}
  components: {type: components, in: [mean_hz, mean_size], align: $align_channels}
outputs:
  frequencies: loops.frequencies
  amplitudes: loops.amplitudes
  components: components
  signals: loops.signals
