#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <optional>
#include <string>
#include <vector>

#include "arrays.hpp"
#include "pipeline/run/run.hpp"
#include "strings.hpp"

namespace tonotope {

/// A `Request` of _request.py, in a form that can be used without the GIL.
class Request {
 public:
  explicit Request(nanobind::handle request);

  bool adds_noise() const { return !noise_name_.empty() || noise_samples_; }
  /// Finds the wires, and reads the noise. This must outlive the run.
  Run run_of(const Library& library, const FlatGraph& graph) const;
  /// Null unless they are to be saved. `plain` is the run's graph without measures.
  std::shared_ptr<const SavedSettings> settings_of(const Run& run, const FlatGraph& plain) const;

 private:
  void read_source(nanobind::handle request);
  void read_conditions(nanobind::handle request);

  Run run_;
  std::optional<GivenArray> samples_, noise_samples_;
  std::string noise_name_;
  AddedNoise noise_;
  std::vector<std::string> command_;
};

/// From the `channel` that a caller gave.
ChannelChoice channel_choice_of(nanobind::handle channel);

}  // namespace tonotope
