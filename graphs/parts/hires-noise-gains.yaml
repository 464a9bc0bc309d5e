version: 1
about: HiRes 120's noise reduction, as a gain for each channel.
params:
  noise_reduction_db: {default: 12, about: the deepest attenuation}
  noise_hold_s:       {default: 1.6, about: how long a rise in level is taken for speech}
  noise_start_db:     {default: -30, about: where the trackers of speech and noise start}
  noise_relearn:      {default: false, about: "whether noise after a silence is learnt at once, unlike in the maker's toolbox"}
inputs:
  levels: envelopes
  gain: {kind: values, optional: true}
nodes:
  snr:   {type: speech-over-noise, in: [levels, gain], hold_s: $noise_hold_s, start_db: $noise_start_db,
          relearn: $noise_relearn}
  gains: {type: sigmoid-gain, in: snr, depth_db: $noise_reduction_db}
outputs:
  gains: gains
  snr: snr
