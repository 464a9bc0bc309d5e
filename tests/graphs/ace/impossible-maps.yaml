version: 1
about: A map that no implant could play is refused, naming the setting.
graph: ace
set: $map
refused: $message
cases:
  - {map: {t_levels: 120}, message: "t_levels: on electrode 22 (channel 1), T is 120, which is above C, 100"}
  - {map: {c_levels: 256}, message: "c_levels: expected a number from 0 to 255"}
  - {map: {c_levels: [100, 100]}, message: "c_levels: expected one value, or one for each of the 22 electrodes"}
  - {map: {electrodes: [3, 2, 3]}, message: "electrodes: electrode 3 is listed twice"}
  - {map: {electrodes: [23, 2]}, message: "electrodes: expected electrodes from 1 to 22"}
  - {map: {electrodes: 12}, message: "electrodes: expected a list"}
  - {map: {electrodes: [2, 1], maxima: 3}, message: "maxima: expected at most the number of channels, 2"}
  - {map: {rate_hz: 1800, maxima: 12}, message: "maxima: the pulses do not fit"}
  - {map: {phase_width_us: 100}, message: "phase_width_us: the pulses do not fit"}
  - {map: {phase_width_us: 20}, message: "phase_width_us: the device gives phases of 25 to 400 us, not 20"}
  - {map: {t_db_spl: 70}, message: "t_db_spl: expected more than 10 dB"}
  - {map: {band_edges_hz: [300, 200, 900]}, message: "band_edges_hz: expected two or more edges, each above"}
