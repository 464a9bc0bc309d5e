version: 1
about: A map for hdcis, fsp and fs4 with which speech at 65 dB SPL spans T to M. Fitted to ace, not MED-EL's.
# Behind the front end, T stays at 77 - 52 = 25 dB SPL, and M comes down to 100 - 52 = 48 dB SPL.
channel_gains_db: 52
floor_db_spl: 77
