version: 1
about: Every envelope method reads a tone's amplitude in its band, and serves every strategy that takes one.
graph: $graph
set: {extractor: $extractor, pre_emphasis: false, envelope: power_sum}
stimulus: {type: tone, hz: 1003, rms: 0.00707107, duration_s: 0.4}
expect:
  - {wire: envelopes, column: 7, from_s: 0.1, to_s: 0.3, mean: 0.01, within: 1%}
  - {wire: magnitudes, strongest_column: 7}
  - {wire: envelopes, min: {at_least: 0}}
cases:
  - {graph: ace, extractor: envelopes/fft}
  - {graph: ace, extractor: envelopes/cis}
  - {graph: cis, extractor: envelopes/hilbert}
  - {graph: cis-time-domain, extractor: envelopes/cis}
  - {graph: ace, extractor: envelopes/centroid}
  - {graph: ace, extractor: envelopes/gammatone}
  - {graph: f0mod, extractor: envelopes/gammatone}
  - {graph: f0mod, extractor: envelopes/hilbert}
  - {graph: f0mod, extractor: envelopes/centroid}
