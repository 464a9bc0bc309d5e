# How rules_test.cpp tries each node. A node that is not under `examples` is tried with its
# defaults, on the wires named after the kinds of its inputs.
#
# The main output must place a burst within 0.05 ms. `timing` gives another bound with its cause,
# or the reason why the output cannot be timed so.
wires:
  stereo:     {type: merge, in: [audio, audio]}
  slow:       {type: frame-rate, in: audio, rate_hz: 4410}
  spectrum:   {type: stft, in: audio, rate_hz: 1800}
  bands:      {type: band-envelopes, in: spectrum}
  envelopes:  {type: channel-gains, in: bands}
  lowest:     {type: split, in: envelopes}
  chosen:     {type: select, in: envelopes}
  magnitudes: {type: loudness-growth, in: envelopes}
  sequence:   {type: sequence, in: [magnitudes, chosen.selection]}
  hiss:       {type: noise, in: audio, level_db_spl: 40}

examples:
  add: [{in: [audio, audio, slow], align: true}, {in: [spectrum, spectrum]}]
  agc: [{}, {in: stereo}]
  band-envelopes: [{}, {sum: power_sum, band_edges_hz: [100, 300, 1000, 8000]}]
  band-pass: {low_hz: 100, high_hz: 400, timing: {within_s: 0.0003, cause: other harmonics pass its skirts}}
  current-levels: {timing: {within_s: 0.0006, cause: a frame's pulses follow one another}}
  delay: [{}, {frames: 5000}, {in: spectrum, delay_s: 0.01}]
  frame-rate:
    - {in: envelopes, rate_hz: 700, timing: {within_s: 0.0002, cause: dropped frames jitter}}
    - {in: envelopes, rate_hz: 4100}
    - {in: envelopes, rate_hz: 700, method: linear}
    - {in: envelopes, rate_hz: 4100, method: linear}
  harmonics: [{}, {vibrato_cents: 50, formants: [[700, 80]], top_hz: 2000}]
  high-pass: {cutoff_hz: 5}
  low-pass: [{cutoff_hz: 4000, order: 5}, {in: envelopes, cutoff_hz: 60, order: 4, timing: {within_s: 0.0001, cause: the delay grows with frequency}}]
  merge: {in: [audio, stereo, slow], align: true}
  mix: {in: [audio, hiss], snr_db: 60}
  multiply: [{in: [envelopes, envelopes]}, {in: [spectrum, lowest]}, {in: [spectrum, spectrum]}]
  noise: [{}, {in: envelopes, channels: 3, timing: it ignores its clock's values}]
  resample: [{}, {sample_rate_hz: 44100}, {sample_rate_hz: 15625, in: stereo}, {sample_rate_hz: 8000}]
  sequence: [{timing: &spread {within_s: 0.0006, cause: a frame's pulses follow one another}}, {in: [magnitudes, chosen.selection], timing: *spread}]
  split: {in: envelopes, columns: [5, 1]}
  stft: [{}, {size: 400, padded_size: 1000, hop: 77}, {size: 4096, rate_hz: 100, timing: the window is longer than the test}]
