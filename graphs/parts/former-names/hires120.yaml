version: 1
about: The names that release 0.2 had inside hires120, and what each stands for now. This file is not promised.
aliases:
  implant: pulses
  implant.pairs: pulses
  implant.pulses: pulses
  implant.carrier: magnitudes
  implant.magnitudes: magnitudes
  implant.peaks: held_peaks
  implant.device: device
  implant.steering: steering
  implant.held: held
  implant.shares: shares
  implant.currents: currents
  implant.steering_steps: steering_steps
  implant.steering_range: steering_range
  implant.carrier_mode: carrier_mode
  implant.carrier_depth: carrier_depth
  implant.t_levels_ua: t_levels_ua
  implant.m_levels_ua: m_levels_ua
  implant.idr_db: idr_db
  implant.electrode_gains_db: electrode_gains_db
  implant.max_current_ua: max_current_ua
  implant.phase_width_us: phase_width_us
  implant.channel_order: channel_order
