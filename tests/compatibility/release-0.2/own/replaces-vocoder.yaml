version: 1
about: ACE through a vocoder of sines
base: ace
nodes:
  vocoder: {graph: vocoders/sine, in: implant}
