version: 1
about: The envelope of each harmonic, with F0 and sound brought to the same instant.
params:
  rate_hz:          {default: 1800, about: frames a second}
  analysis_rate_hz: {about: "frames analysed a second; with it, rate_hz is met exactly"}
  demodulator:      {default: demodulator, about: "the phase-tracking form, or fft-demodulator"}
  filter:           {default: adaptive, about: "the low-pass: adaptive, hann or rectangular"}
  taps:             {default: 512, about: its length}
  quantum_hz:       {about: "rounds each downshift; none, or 7.8125 Hz in the FFT form"}
  min_f0_hz:        {default: 50, about: a lower F0 is not encoded}
  complex:          {default: false, about: whether to keep each harmonic's phase}
  wait_for_f0:      {default: true, about: "whether the sound waits for its own F0; if not, it takes the newest"}
inputs:
  audio: audio
  f0: f0
nodes:
  harmonics: {type: $demodulator, in: [audio, f0], align: $wait_for_f0, min_hz: $min_f0_hz,
              rate_hz: $analysis_rate_hz or $rate_hz, expose: [filter, taps, quantum_hz, complex]}
outputs:
  harmonics: harmonics
  f0: harmonics.f0
