# How rules_test.cpp tries each node. A node that is not under `examples` is tried with its
# defaults, on the wires named after the kinds of its inputs.
#
# An event in the sound must change the main output around the event's own time, within 0.05 ms.
# `timing` is "ignores the sound", which is checked too, or a map that changes the experiment:
#
#   stimulus      burst: a voice swells out of silence and fades (the default)
#                 tone: the same with a sine at tone_hz, or else at the centre of each band in turn
#                 swell: a steady voice grows louder for a while
#                 click: one of its periods is louder
#                 bend: the F0 of a steady voice rises for a while
#                 intruder: a sine at tone_hz swells and fades beside a steady voice
#   at_s          the time of the event, which lasts 0.6 of that; later for slow nodes
#   output        the output to time, and `column` the one column, both from 1
#   running_mean  the output is a mean of all frames so far, so what each adds is timed
#   rises_only    only what the event raises counts
#   late_s        where the change is expected, and `within_s` another bound; each needs a `cause`
#   no_instant    why the output describes no one instant, so that it has no delay to check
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
  f0:         {type: given-f0, in: audio, hz: 200}
  other_f0:   {type: given-f0, in: audio, hz: 131, rate_hz: 300}
  found:      {type: yin, in: audio, rate_hz: 1000}
  fine:       {type: stft, in: audio, size: 512, padded_size: 1024, window: hamming, rate_hz: 400}
  boxed:      {type: stft, in: audio, size: 512, padded_size: 1024, window: rectangular, rate_hz: 1000}
  partials:   {type: peaks, in: fine}
  seevoc:     {type: seevoc, in: [partials, fine, partials.floor]}
  salience:   {type: sieve, in: partials}
  harmonics:  {type: adaptive-spectrum, in: [audio, f0], align: true}
  taps:       {type: cancelling-taps, in: other_f0}
  pair:       {type: two-periods, in: audio}
  steady:     {type: harmonics, in: audio, top_hz: 2000, rms: 0.01}
  ears:       {type: merge, in: [audio, steady]}
  direction:  {type: interaural-delay, in: ears}
  shifted:    {type: demodulator, in: [audio, f0], align: true, complex: true}
  phases:     {type: harmonic-phases, in: [shifted, f0], align: true}
  centres:    {type: band-centroids, in: fine}
  ramp:       {type: voicing-ramp, in: [envelopes, found], align: true}
  evidence:   {graph: parts/pitch-evidence, in: audio}
  gammas:     {type: gammatone, in: audio, channels: 43, high_hz: 400}
  loops:      {type: fdl-triplet, in: gammas}
  pulses:     {type: current-levels, in: sequence}
  soft:       {type: gain, in: audio, gain_db: -50}
  research:   {graph: devices/research, in: magnitudes}
  slots:      {type: sequence, in: [research, chosen.selection]}
  free:       {type: microamps, in: slots, t_levels_ua: 0, phase_width_us: 10}
  unmapped:   {type: inverse-map, in: free}
  regrown:    {type: inverse-growth, in: unmapped}
  ratios:     {type: speech-over-noise, in: bands}
  long:       {type: stft, in: audio, size: 256, hop: 4}
  grouped:    {type: grouped-envelopes, in: long, first_bin: 2}
  tops:       {type: band-peaks, in: long, first_bin: 2}
  logs:       {type: log-magnitudes, in: grouped}
  for_device: {graph: devices/research, in: logs}
  gain:       {graph: devices/research, in: lowest}
  currents:   {type: fixed-currents, in: gain, electrodes: [4, 9], current_ua: 100}
  noisy:      {type: add, in: [audio, hiss]}
  heard:      {type: resample, in: noisy, sample_rate_hz: 10000}
  spoken:     {type: resample, in: audio, sample_rate_hz: 10000}
  fired:      {type: fibres, in: free, fibres: 50, reference_ua: 100, slope_db_per_mm: 0.2, adaptation: 0, accommodation: 0}
  counted:    {type: neurogram, in: fired, rate_hz: 4000}
  other_fired: {type: fibres, in: free, fibres: 50, reference_ua: 200, seed: 2}
  other_counted: {type: neurogram, in: other_fired, rate_hz: 4000}
  lowest_fast: {type: rectify, in: audio, wave: half}
  pooled:     {type: spike-rate, in: fired, rate_hz: 10000}
  heard_features: {graph: parts/denoise-features, in: audio}
  periods:    {graph: parts/large-tracker, in: [evidence.short, evidence.long, evidence.audio]}
  gate:       {type: pitch-gate, in: [envelopes, f0, ramp], align: true}

examples:
  period-evidence: {rate_hz: 1000, timing: {stimulus: bend, column: 80, late_s: 0.0025, within_s: 0.001, cause: it compares with the sound one period earlier}}
  pitch-heads: {in: [periods.heads, evidence.long], timing: {no_instant: its scores remember a voice for seconds; tests/runner/test_estimators.py times the F0 of each head}}
  pitch-gate: {in: [envelopes, found, ramp], align: true, timing: {stimulus: bend, output: 2, column: 2, within_s: 0.001, cause: it follows an estimated F0}}
  balance-loudness: {in: [magnitudes, gate.cycle], align: true, timing: {stimulus: swell, within_s: 0.001, cause: its curve is not straight}}
  track-noise: {in: bands, timing: {output: 1, within_s: 0.015, cause: the power is smoothed over 6 ms}}
  wiener-gain: {in: tops.positions, timing: {stimulus: bend, column: 1}}
  band-gains: {in: [envelopes, grouped]}
  network:
    in: {level: heard_features.level, fast_snr: heard_features.fast_snr, slow_snr: heard_features.slow_snr, harmonics: heard_features.harmonics}
    weights: ../../graphs/denoise/learned.network
    timing: {no_instant: its memory is whatever its weights make it; tests/python/test_networks.py times look_ahead}
  cardioids: {in: stereo, timing: {within_s: 0.0002, cause: the integrator's leak delays low frequencies}}
  adaptive-null: {in: [audio, hiss], timing: {within_s: 0.001, cause: beta follows the sound}}
  fibres:
    - {in: free, fibres: 50, reference_ua: 100, adaptation: 0, accommodation: 0, timing: {column: 3, within_s: 0.01, cause: &random spikes are random and their bits differ in weight}}
    - {in: free, fibres: 9, trials: 3, reference_ua: 100, tau_s: [1, 2, 3, 4], adaptation: 0, accommodation: 0, noise: false, timing: {within_s: 0.01, cause: *random}}
  neurogram: {in: fired, timing: &spikes {within_s: 0.002, cause: spikes are random}}
  spike-rate: [{in: fired, timing: *spikes}, {in: fired, rate_hz: 30000, timing: *spikes}]
  mckay-loudness: [{in: free, timing: &cycle {within_s: 0.0006, cause: a frame's pulses follow one another}}, {by_map: false, timing: *cycle}]
  spike-pitches: {in: fired, timing: {no_instant: it is one mean over all spikes so far}}
  modulation-cue: {in: pooled, hz: 200, timing: {no_instant: it is one sum over all spikes so far}}
  ripple-contrast: {in: [counted, other_counted], timing: {no_instant: it compares all spikes so far}}
  envelope-pitch: {in: lowest_fast, timing: {stimulus: bend, column: 1, within_s: 0.001, cause: the filters' delay depends on F0}}
  fit-levels: {in: free, fibres: 16, timing: *cycle}
  map-of: {timing: ignores the sound}
  biquad: [{b: [1, 0.02], a: [1, -0.02, 0.001]}, {in: stereo, b: 0.5}]
  compressor: [{knee_db_spl: 120}, {in: [audio, stereo], ratio: 1.02, timing: {within_s: 0.0003, cause: the gain follows the level late}}]
  device: {array_size: 4, basal_place_mm: 5, spacing_mm: 1, min_phase_us: 1, max_phase_us: 99, min_gap_us: 0, max_gap_us: 9, min_pause_us: 0, max_current_ua: 99}
  microamps: {in: slots, timing: &turns {within_s: 0.0006, cause: a frame's pulses follow one another}}
  shape-pulses: {in: free, shape: triphasic, polarity: anodic, timing: *turns}
  focus: {in: free, timing: *turns}
  pulse-rates: {in: free, timing: *turns}
  running-mean: {in: envelopes, timing: {running_mean: true}}
  pulse-envelopes: {in: free, timing: *turns}
  repeat-pulses: {in: [free, lowest], after_us: 30, timing: *turns}
  drop-masked: {in: free, criterion_db: 0.01, look_ahead_s: 0.003, timing: *turns}
  fixed-currents: {in: gain, electrodes: 3, current_ua: 10}
  interleave: [{in: currents, timing: *turns}, {in: currents, simultaneous: true, timing: *turns}]
  events: [{timing: {within_s: 0.0025, cause: a voice crosses zero upwards at one phase of its period of 5 ms}}, {at: peaks}, {in: spectrum, timing: {within_s: 0.0025, cause: the same}}]
  schedule:
    - {in: [envelopes, magnitudes], timed_channels: 4, timing: *turns}
    - {in: [envelopes, magnitudes], collision: largest, slot_rate_hz: 40000, timing: *turns}
  excitation: {in: [regrown, unmapped.places], dead_regions: [[9, 11]]}
  dual-loop-agc: [{in: soft}, {in: [soft, soft]}, {timing: {stimulus: click, within_s: 0.0005, cause: the gain recovers after the click}}]
  grouped-envelopes: {in: long}
  band-peaks: {in: long, first_bin: 2, timing: {stimulus: bend, column: 1}}
  speech-over-noise: {in: bands, timing: {no_instant: it weighs the present against a long past}}
  sigmoid-gain: {in: tops.positions, timing: {stimulus: bend, column: 1}}
  steering: {in: tops.positions, steps: 0, timing: {stimulus: bend, column: 1}}
  log-magnitudes: [{}, {in: [grouped, tops.positions], timing: {within_s: 0.0002, cause: these gains are held for three frames}}]
  cycles: {in: envelopes, phase_width_us: 7}
  peak-carrier: [{in: [logs, tops], mode: current}, {in: [logs, tops], depth: 0.01}]
  steered-currents: {in: [for_device, tops.positions]}
  formula:
    - {in: envelopes, value: "x ^ 1.5 * hz / channel"}
    - {in: {a: audio, b: audio}, value: "a > 0 ? a * k : max(b, prev / 1e9)", with: {k: 2}}
  max-columns: {in: envelopes}
  mean-columns: {in: envelopes}
  band-carriers: [{in: envelopes, timing: &deaf ignores the sound}, {in: gammas, carrier: sine, shift_mm: 3, timing: *deaf}]
  envelope-fidelity: {in: [magnitudes, spectrum], timing: {no_instant: it is one correlation over all the sound so far}}
  attach-map: {timing: {within_s: 0.0006, cause: a frame's pulses follow one another}}
  from-start: {in: envelopes}
  shift: [{}, {frames: 40, timing: {late_s: 0.0025, cause: moving a sound in time is its purpose}}]
  stimulation-load: {timing: {running_mean: true, column: 2, within_s: 0.0006, cause: a frame's pulses follow one another}}
  sum-columns: {in: envelopes}
  pitch-evidence: {in: fine, timing: {stimulus: bend, within_s: 0.0025, cause: its noise floor remembers}}
  pitch-network: {in: [evidence.short, evidence.long], weights: ../../graphs/f0/tracker-weights.csv, timing: {stimulus: bend, within_s: 0.004, cause: it remembers earlier frames of 10 ms}}
  refine-period: {in: [audio, found], timing: {within_s: 0.001, cause: it follows an estimated F0}}
  components: {in: [loops, loops.amplitudes], timing: {stimulus: bend, at_s: 0.5, column: 1, within_s: 0.002, cause: it takes the median of loops that differ in delay}}
  fdl-triplet:
    - {in: gammas, timing: {stimulus: bend, at_s: 0.5, column: 22, within_s: 0.001, cause: its loop is not linear}}
    - {in: gammas, form: fir, loop_hop: 5, timing: {stimulus: bend, at_s: 0.5, column: 22, within_s: 0.006, cause: the loop is about a tenth faster than its design says}}
  gammatone: [{timing: {stimulus: tone, column: 101}}, {channels: 9, spacing: erb, complex: false, timing: {stimulus: tone, column: 5}}, {centres_hz: 200, timing: {within_s: 0.0004, cause: the delay falls off its centre}}]
  refine-f0: {in: [found, partials], align: true, timing: {within_s: 0.001, cause: it follows an estimated F0}}
  allocate: [{in: [shifted, f0]}, {in: [shifted, found, phases], align: true, rule: first, bands: greenwood, timing: {within_s: 0.001, cause: it follows an estimated F0}}]
  analytic-bands: [{}, {taps: 129, rate_hz: 16000}]
  band-centroids: {in: fine, timing: {stimulus: intruder, tone_hz: 1100, within_s: 0.0003, cause: frames sample the beats}}
  blend: {in: [envelopes, chosen, ramp], align: true}
  carrier:
    - {in: [envelopes, found], align: true, timing: {stimulus: bend, within_s: 0.001, cause: it follows an estimated F0}}
    - {in: [shifted, found, ramp, phases], align: true, shape: decay, level: rms}
  decimate: {in: envelopes, rate_hz: 600}
  decode-f0: {in: envelopes, window_s: 0.05, rate_hz: 450, timing: {stimulus: bend, column: 1}}
  two-stage-demodulator: {in: [audio, f0], align: true}
  demodulator:
    - {align: true}
    - {align: true, complex: true, filter: hann, taps: 100, quantum_hz: 50, rate_hz: 250}
    - {in: [audio, found], align: true, timing: {within_s: 0.001, cause: it follows an estimated F0}}
    - {in: [audio, centres], align: true, filter: rectangular, taps: 160}
  fft-demodulator: [{align: true}, {align: true, complex: true, filter: hann}]
  filterbank: [{timing: {stimulus: tone}}, {band_edges_hz: [140, 260], timing: {within_s: 0.0002, cause: other harmonics pass its skirts}}]
  spaced-filterbank: {channels: 4, spacing: log, timing: {stimulus: tone}}
  harmonic-phases: {in: [shifted, found], align: true, timing: {stimulus: intruder, tone_hz: 230, column: 1}}
  harmonic-probability:
    - {in: [fine, f0], align: true, timing: {stimulus: bend}}
    - {in: [fine, found], align: true, timing: {stimulus: intruder, tone_hz: 1030}}
  pick-harmonics: {in: shifted, set: prime}
  pitch-cue:
    - {in: envelopes, hz: 200, window_s: 0.05, rate_hz: 450, timing: {stimulus: bend, column: 1}}
    - {in: [envelopes, found], align: true, window_s: 0.05, rate_hz: 450, timing: {stimulus: intruder, tone_hz: 1030, column: 1}}
  rectify: [{}, {wave: half}, {in: spectrum}]
  select: [{}, {in: [envelopes, ramp], bonus_db: 0.5}]
  transients: {timing: {stimulus: click, output: 2, rises_only: true}}
  voicing-ramp: {in: [envelopes, found], align: true, timing: {within_s: 0.001, cause: it follows an estimated F0}}
  adaptive-spectrum:
    - {align: true}
    - {align: true, method: dft, in: [audio, f0, other_f0]}
    - {align: true, method: paper, timing: {stimulus: swell, within_s: 0.0015, cause: the paper's fold looks about a quarter of a period back}}
  autocorrelation-f0: {in: boxed, timing: &voiced {within_s: 0.001, cause: voicing starts and stops with a frame}}
  best-candidate:
    - {timing: &steps {stimulus: bend, within_s: 0.001, cause: the best candidate changes with a frame}}
    - {interpolate: true, in: [salience, salience.power], timing: *steps}
  cancel: [{taps: [[1, -0.00123, 1], [1, 0.00123, -1]]}, {in: [audio, taps], align: true}]
  cancelling-taps: [{in: found, timing: *voiced}, {in: pair, timing: {stimulus: bend}}, {in: direction, timing: {stimulus: swell}}]
  combination: [{max_lag_s: 0, taps: [[1, -0.00123, 1], [1, 0.00123, -1]]}, {in: [audio, taps], align: true, min_lag_s: -0.001, max_lag_s: 0.001, lag_step: 0.5}]
  correlation:
    - {min_lag_s: -0.01, max_lag_s: 0.01}
    - {in: [audio, other_f0], align: true, min_lag_s: -0.002, max_lag_s: 0.002}
    - {in: stereo, channels: [1, 2], window_s: 1.1, timing: {at_s: 0.8, within_s: 0.08, cause: a long window starts up to a seventh of its length late}}
  f0-accuracy: {in: [found, f0], align: true, timing: {stimulus: bend, column: 1}}
  given-f0: {track: [[0, 100], [0.2, 200], [0.25, 0]], timing: *deaf}
  harmonic-axis: {align: true}
  align-channels: {in: loops.amplitudes, timing: {within_s: 0.004, cause: a channel's delay falls off its centre}}
  plain-tone: {in: [found, evidence.short_spectrum], timing: {within_s: 0.001, cause: voicing starts and stops with a frame}}
  reject-noise: {in: [found, boxed], align: true, start_score: 3, hold_score: 3, timing: {within_s: 0.001, cause: voicing starts and stops with a frame}}
  interaural-delay: {in: ears, timing: {stimulus: swell, column: 2}}
  peaks: {in: fine, timing: &amplitude {stimulus: tone, tone_hz: 260, column: 2}}
  phase-vocoder:
    - {timing: {stimulus: bend, column: 3}}
    - {average_frames: 3, timing: {stimulus: tone, tone_hz: 260, column: 4, late_s: -0.00028, cause: a power is half a hop newer than the frequency beside it}}
  round-f0: {in: found, timing: *voiced}
  seevoc:
    - {in: [partials, fine, partials.floor], timing: *amplitude}
    - {in: [partials, fine, partials.floor, found], align: true, form: original, timing: *amplitude}
  sinc-low-pass: [{}, {hop: 3}]
  sum-frames: [{in: envelopes}, {in: envelopes, overlap: true, mean: true}]
  two-periods: [{timing: {stimulus: bend}}, {search: iterative, timing: {stimulus: bend}}]
  voicing: {in: [found, found.power], forget_db_per_s: 1000, hysteresis: 0.05, timing: *voiced}
  yin: {rate_hz: 1000, timing: *voiced}
  add: [{in: [audio, audio, slow], align: true}, {in: [spectrum, spectrum]}]
  agc: [{}, {in: stereo}, {in: [audio, stereo]}]
  band-envelopes: [{}, {sum: power_sum, band_edges_hz: [100, 300, 1000, 8000]}]
  band-pass: {low_hz: 100, high_hz: 400, timing: {within_s: 0.0003, cause: other harmonics pass its skirts}}
  current-levels: {timing: {within_s: 0.0006, cause: a frame's pulses follow one another}}
  delay: [{}, {frames: 5000}, {in: spectrum, delay_s: 0.01}]
  frame-rate:
    - {in: envelopes, rate_hz: 700, timing: {within_s: 0.0002, cause: dropped frames jitter}}
    - {in: envelopes, rate_hz: 4100}
    - {in: envelopes, rate_hz: 700, method: linear}
    - {in: envelopes, rate_hz: 4100, method: linear}
  harmonics: [{}, {in: [audio, found], align: true, timing: {stimulus: bend, output: 2}}, {vibrato_cents: 50, formants: [[700, 80]], top_hz: 2000}]
  intelligibility:
    - {in: [heard, spoken], segment_frames: 5, store_s: 1, timing: &whole {no_instant: it scores all the sound so far}}
    - {in: [heard, spoken], segment_frames: 5, store_s: 0.1, timing: *whole}
  high-pass: {cutoff_hz: 5}
  low-pass: [{cutoff_hz: 4000, order: 5}, {in: envelopes, cutoff_hz: 60, order: 4, timing: {within_s: 0.0001, cause: the delay grows with frequency}}]
  merge: {in: [audio, stereo, slow], align: true}
  mix: {in: [audio, hiss], snr_db: 60}
  multiply: [{in: [envelopes, envelopes]}, {in: [spectrum, lowest]}, {in: [spectrum, spectrum]}]
  noise: [{}, {in: envelopes, channels: 3, timing: *deaf}]
  resample: [{}, {sample_rate_hz: 44100}, {sample_rate_hz: 15625, in: stereo}, {sample_rate_hz: 8000},
             {sample_rate_hz: 8000, quality: 2, in: stereo}, {sample_rate_hz: 4000}, {sample_rate_hz: 8000, quality: 5},
             {sample_rate_hz: 44101}, {sample_rate_hz: 11027, in: stereo}]
  sequence: [{timing: &spread {within_s: 0.0006, cause: a frame's pulses follow one another}}, {in: [magnitudes, chosen.selection], timing: *spread}]
  split: {in: envelopes, columns: [5, 1]}
  stft: [{}, {size: 400, padded_size: 1000, hop: 77}, {size: 4096, rate_hz: 100, timing: {at_s: 0.8}}]
