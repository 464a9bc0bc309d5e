version: 1
about: ESTOI and STOI of the sound that a graph makes, against the clean one.
role: [measure, slow]
inputs: {sound: audio, clean: audio}
nodes:
  scores: {graph: analysis/intelligibility, in: [sound, clean]}
outputs: {scores: scores}
figures:
  estoi:
    {position: 8, reported: ESTOI, title: ESTOI, decimals: 2,
     about: "of the vocoded sound against the clean one"}
  stoi:
    {position: 9, reported: STOI, title: STOI, decimals: 2,
     about: "the same, by the older measure"}
