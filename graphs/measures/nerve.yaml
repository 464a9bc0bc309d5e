version: 1
about: The mean loudness at the model nerve, and how often the F0 can be read back there.
role: [measure, slow]
# A measure gets those of the strategy's settings that it declares. So levels that the user gave are
# kept, and only the others are fitted.
params: {t_levels: , c_levels: , t_levels_ua: , m_levels_ua: }
inputs: {pulses: pulses, reference_f0: f0}
nodes:
  fitted:   {type: fit-levels, in: pulses, expose: {except: [own_t, own_c]}}
  nerve:    {graph: listener/nerve, in: fitted, expose: {except: [device]}}
  loudness: {type: running-mean, in: nerve.loudness}
  accuracy: {type: f0-accuracy, in: [nerve.f0, reference_f0]}
outputs: {accuracy: accuracy, loudness: loudness, neurogram: nerve.neurogram, nerve_f0: nerve.f0}
figures:
  loudness_neural:
    {position: 3, reported: mean neural, title: "Loudness, neural", decimals: 1,
     about: "spikes a second for each fibre of the model nerve"}
  loudness_mckay:
    {position: 4, reported: mean mckay, title: "Loudness, McKay", decimals: 2,
     about: "by McKay's model; only ratios have a meaning"}
  pitch_nerve_percent:
    {position: 7, reported: right pitch, title: Pitch at the nerve (%), decimals: 0,
     about: "the same, from the spikes of the model nerve"}
