version: 1
about: HDCIS with a narrower range of sound
base: hdcis
nodes:
  growth: {type: loudness-growth, in: channels, t_db_spl: 40, c_db_spl: 100, alpha: 200}
