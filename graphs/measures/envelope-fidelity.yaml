version: 1
about: How closely the magnitudes follow the slow envelopes of the clean sound.
role: measure
inputs: {magnitudes: magnitudes, clean: audio}
nodes:
  spectrum: {graph: analysis/spectrogram, in: clean, fft_size: 128}
  fidelity: {type: envelope-fidelity, in: [magnitudes, spectrum]}
outputs: {fidelity: fidelity}
figures:
  envelope_fidelity:
    {position: 13, reported: envelope fidelity, title: Envelope fidelity, decimals: 2,
     about: "correlation with the sound's band envelopes below 20 Hz"}
