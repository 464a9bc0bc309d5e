version: 1
about: HiRes 120, in which each channel steers its current between two electrodes, to the place of its peak.
base: parts/processor
params:
  noise_reduction: {default: true, about: whether channels that hold only noise are turned down}
nodes:
  front:     {graph: parts/hires-front-end, in: [audio, agc_link], expose: true}
  spectrum:  {type: stft, in: front, size: 256, hop: 20, window: hann_blackman, symmetric: true}
  envelopes: {type: grouped-envelopes, in: spectrum}
  denoise:   {graph: $denoise, when: $denoise, in: {envelopes: envelopes, "audio?": front.calibrated}}
  agc_gain:  {type: decimate, in: front.gain, rate_hz: 870}
  noise:     {graph: parts/hires-noise-gains, in: [envelopes.levels, agc_gain],
              only_if: $noise_reduction, expose: true}
  levels:    {type: log-magnitudes, in: [denoise, noise]}
  peaks:     {type: band-peaks, in: spectrum}
  implant:   {graph: parts/hires-stimulation, in: [levels, peaks, peaks.positions], expose: true}
  vocoder:   {graph: $vocoder, in: implant, expose: true}
outputs:
  pulses: implant.pulses
  envelopes: denoise
  sound: vocoder
  magnitudes: implant.magnitudes
