version: 1
about: ACE with a steeper loudness growth, from the apex to the base
base: ace
nodes:
  implant: {graph: parts/stimulation, in: [chosen, chosen.selection], q: 35, pulse_order: apex_to_base,
            expose: true}
