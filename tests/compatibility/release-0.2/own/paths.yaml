version: 1
about: A parameter file that sets inner nodes by their paths
front.agc.step_db: 20
implant.loudness.q: 30
chosen.count: 5
