version: 1
about: HiRes 120, in which each channel steers its current between two electrodes, to the place of its peak.
role: strategy
params:
  noise_reduction:    {default: true, about: whether channels that hold only noise are turned down}
  steering_steps:     {default: 9, about: the places from one electrode to the next; 0 is continuous}
  steering_range:     {default: 1, about: the share of that span in use}
  carrier_mode:       {default: envelope, about: "what the carrier multiplies: envelope, current or none"}
  carrier_depth:      {default: 1, about: "the depth of the carrier, from 0 to 1"}
  electrode_gains_db: {default: 0, about: "one gain, or 16"}
  phase_width_us:     {default: 18, about: "the width of each phase, which also sets the pulse rate"}
  channel_order:      {default: [1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15, 4, 8, 12], about: the channels as they fire}
  device:             {default: devices/advanced-bionics, about: the profile of the implant}
  denoise:            {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder:            {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:    audio
  agc_link: {kind: audio, optional: true}   # bilateral wires the links between ears
nodes:
  # Resample to 17400 Hz, pre-emphasise, and apply a gain control with a fast and a slow loop.
  front:      {graph: parts/hires-front-end, in: [audio, agc_link], expose: true}
  # Groups of FFT bins give 15 envelopes.
  spectrum:   {type: stft, in: front, size: 256, hop: 20, window: hann_blackman, symmetric: true}
  envelopes:  {type: grouped-envelopes, in: spectrum}
  denoise:    {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  # Turn down the channels that hold only noise, and go to a scale in dB.
  agc_gain:   {type: decimate, in: front.gain, rate_hz: 870}
  noise:      {graph: parts/hires-noise-gains, in: [envelopes.levels, agc_gain], only_if: $noise_reduction, expose: true}
  levels:     {type: log-magnitudes, in: [envelopes, noise]}
  device:     {graph: $device, in: levels}
  # The peak in each band says how the channel's two electrodes share its current.
  peaks:      {type: band-peaks, in: spectrum}
  steering:   {type: steering, in: peaks.positions, steps: $steering_steps, range: $steering_range}
  # Take one frame for each cycle of pulses, and modulate each channel at its peak's frequency.
  held:       {type: cycles, in: device, expose: true}
  held_peaks: {type: cycles, in: peaks, expose: true}
  shares:     {type: cycles, in: steering, expose: true}
  magnitudes: {type: peak-carrier, in: [held, held_peaks], mode: $carrier_mode, depth: $carrier_depth}
  # Map through each electrode's T and M levels. The pairs fire one after another.
  currents:   {type: steered-currents, in: {magnitudes: magnitudes, shares: shares, gains: magnitudes.gains},
               gains_db: $electrode_gains_db, expose: [t_levels_ua, m_levels_ua, idr_db, max_current_ua]}
  pulses:     {type: interleave, in: [currents.apical, currents.basal], order: $channel_order,
               phase_gap_us: 0, expose: [phase_width_us]}
  vocoder:    {graph: $vocoder, in: pulses, expose: true}
outputs: {pulses: pulses, envelopes: envelopes, sound: vocoder, magnitudes: magnitudes}
aliases: parts/former-names/hires120
