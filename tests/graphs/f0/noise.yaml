version: 1
about: White noise is unvoiced.
graph: $graph
stimulus: {type: noise, duration_s: 10}
expect: [{near: 0, share: 0.97}]
cases: [{graph: f0/sieve}, {graph: f0/seevoc}, {graph: f0/autocorrelation}, {graph: f0/yin},
        {graph: f0/scfb}, {graph: f0/tracker}]
