version: 1
about: How far to go from plain envelopes to pitched ones, from 0 to 1.
base: parts/bands
params:
  ramp_s:               {default: 0.01, about: the time in which modulation comes and goes}
  min_f0_hz:            {default: 50, about: a lower F0 is not encoded}
  max_f0_hz:            {default: 550, about: a higher F0 is not encoded}
  f0_fade_hz:           {default: 0, about: the depth fades out over this much below max_f0_hz}
  wait_for_f0:          {default: true, about: "whether the sound waits for its own F0; if not, it takes the newest"}
  harmonic_probability: {default: false, about: whether each channel's depth follows its periodicity}
  transients:           {default: false, about: whether onsets are left unmodulated}
inputs:
  envelopes: envelopes
  f0: f0
  audio: audio
nodes:
  voiced:      {type: voicing-ramp, in: [envelopes, f0], ramp_s: $ramp_s,
                min_hz: $min_f0_hz, max_hz: $max_f0_hz, fade_hz: $f0_fade_hz, align: $wait_for_f0}
  spectrum:    {type: stft, in: audio, size: 512, padded_size: 1024, rate_hz: 250}
  probability: {type: harmonic-probability, in: [spectrum, f0], align: $wait_for_f0,
                expose: [electrodes, bands, band_edges_hz]}
  periodic:    {type: multiply, in: [voiced, probability], align: true, when: $harmonic_probability}
  onsets:      {type: transients, in: envelopes}
  steady:      {type: multiply, in: [periodic, onsets], align: true, when: $transients}
outputs:
  depth: steady
