version: 1
about: A range that a method cannot serve is refused, naming the setting.
graph: $graph
set: $range
refused: $message
cases:
  - {graph: f0/sieve, range: {max_hz: 5000}, message: "max_hz: expected a number from 25 to 3500"}
  - {graph: f0/sieve, range: {min_hz: 200, max_hz: 205}, message: "max_hz: no candidate"}
  - {graph: f0/seevoc, range: {min_hz: 10}, message: "min_hz: expected a number from"}
  - {graph: f0/autocorrelation, range: {min_hz: 600}, message: "min_hz: expected min_hz below max_hz"}
  - {graph: f0/yin, range: {max_hz: 3000}, message: "max_hz: expected at most a quarter"}
  - {graph: f0/given, range: {hz: 100, min_hz: 150}, message: "100 Hz is not between min_hz and max_hz"}
  - {graph: f0/tracker, range: {delay_s: 0.01}, message: "delay_s: expected"}
