version: 1
about: In the manner of MED-EL's FSP. The lowest channels fire when their band crosses zero.
role: strategy
params:
  rate_hz:          {default: 750, about: pulses a second on each envelope channel}
  fine_channels:    {default: 3, about: how many channels follow their zero crossings}
  burst_pulses:     {default: 1, about: the pulses for each crossing}
  electrodes:       {about: "the electrode of each band, lowest frequency first; from the apex on"}
  channel_gains_db: {default: 0, about: "one gain, or one for each electrode"}
  floor_db_spl:     {default: 25, about: "the level, after those gains, at which a channel starts at T"}
  t_levels_ua:      {default: 60, about: "one threshold, or one for each electrode"}
  m_levels_ua:      {default: 600, about: "one most comfortable level, or one for each electrode"}
  phase_width_us:   {default: 32, about: the width of each phase of a pulse}
  phase_gap_us:     {default: 2.1, about: the gap between the phases}
  pulse_shape:      {about: "triphasic, in place of biphasic"}
  device:           {default: devices/med-el, about: the profile of the implant}
  extractor:        {default: envelopes/wide-bands, about: any graph that turns audio into envelopes}
  denoise:          {about: "a graph that cleans the envelopes, such as denoise/wiener or denoise/learned"}
  vocoder:          {default: vocoders/noise, about: any graph that turns pulses into sound}
inputs:
  audio:    audio
  agc_link: {kind: audio, optional: true}   # bilateral wires the links between ears
nodes:
  # Resample, turn down what lies below 1 kHz, and compress loud sound 3 to 1.
  front:      {graph: parts/compressing-front-end, in: [audio, agc_link], expose: true}
  # Twelve wide gammatone filters give each channel an envelope.
  envelopes:  {graph: $extractor, in: front, expose: true}
  denoise:    {graph: $denoise, when: $denoise, after: envelopes, in: {"audio?": front.calibrated}}
  # Apply the listener's gains, and compress 75 dB into magnitudes from 0 at T to 1 at M.
  # M needs 100 dB SPL behind the gain control, so speech stays far below it; but see maps/med-el-speech.
  channels:   {type: channel-gains, in: envelopes, gains_db: $channel_gains_db, c_db_spl: 106}
  magnitudes: {type: loudness-growth, in: channels, t_db_spl: $floor_db_spl, c_db_spl: 100, alpha: 500}
  device:     {graph: $device, in: magnitudes}
  # The lowest channels fire at their band's zero crossings, and the others take turns in between.
  # Each pulse has a current between T and M, within the implant's limits.
  crossings:  {type: events, in: envelopes.bands, at: crossings}
  sequence:   {type: schedule, in: [crossings, device], timed_channels: $fine_channels, expose: [burst_pulses]}
  currents:   {type: microamps, in: sequence, expose: true}
  pulses:     {type: shape-pulses, in: currents, when: $pulse_shape, shape: $pulse_shape}
  vocoder:    {graph: $vocoder, in: pulses, expose: true}
outputs: {pulses: pulses, magnitudes: magnitudes, envelopes: envelopes, sound: vocoder}
aliases: parts/former-names/hdcis
