version: 1
about: >
  From pulses back to envelopes. Pulses from a strategy carry their map; for those from a file, this
  takes a listener's whole map, and uses the part that it needs.
params:
  spread_db:        {about: "current spread: the fall from one electrode to the next; by default none"}
  sample_rate_hz:   {default: 16000}
  electrodes:
  bands:            {default: standard}
  band_edges_hz:
  t_levels:
  c_levels:
  volume_percent:
  t_db_spl:
  c_db_spl:
  q:
  base_level:
  saturation_level:
  <<: {full_scale_db_spl: , input_gain_db: , pre_emphasis: , microphone: , agc: , agc_attack_s: ,
       agc_release_s: , rate_hz: , analysis_rate_hz: , envelope: , window: , channel_gains_db: ,
       maxima: , pulse_order: , array_size: , phase_width_us: , phase_gap_us: , mode: , chip: }
inputs:
  pulses: pulses
nodes:
  magnitudes: {type: inverse-map, in: pulses, electrodes: $electrodes, bands: $bands,
               band_edges_hz: $band_edges_hz, sample_rate_hz: $sample_rate_hz, t_levels: $t_levels,
               c_levels: $c_levels, volume_percent: $volume_percent}
  envelopes:  {type: inverse-growth, in: magnitudes, t_db_spl: $t_db_spl, c_db_spl: $c_db_spl, q: $q,
               base_level: $base_level, saturation_level: $saturation_level}
  spread:     {type: current-spread, in: envelopes, when: $spread_db, spread_db: $spread_db}
outputs:
  envelopes: spread
  magnitudes: magnitudes
