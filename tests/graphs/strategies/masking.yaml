version: 1
about: A loud tone's neighbours are larger than a far, soft tone, but masked.
graph: f0mod
set: {selector: $selector, maxima: 2, pre_emphasis: false, pitch: f0/given, f0.hz: 0,
      modulated.chosen: $more}
stimulus: [{type: tone, hz: 1000, level_db_spl: 60}, {type: tone, hz: 4000, level_db_spl: 50}]
expect: [{wire: modulated.selection, from_s: 0.1, to_s: 0.9, max: $highest}]
cases:
  - {selector: select, more: {count: 2}, highest: [7, 8]}
  - {selector: select-masking, more: {down_db_per_bark: 20, up_db_per_bark: 20}, highest: [17, 18]}
