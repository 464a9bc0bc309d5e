/// Finds mistakes before any work is done. What a graph allows depends on the sample rate, so these
/// checks try the rates that the input has or is likely to have.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <tonotope/ratio.hpp>
#include <vector>

#include "pipeline/run/run.hpp"

namespace tonotope {

/// Throws an Error if a graph cannot take sound at this rate.
using RateCheck = std::function<void(Ratio rate)>;

/// For sound whose rate is not known yet. Returns the first usual rate that passes, starting with
/// 16 kHz. If none does, it throws the refusal that most rates share, or returns nothing if each
/// has its own, since the rate may then be the cause.
std::optional<Ratio> check_at_usual_rates(const RateCheck& check);

/// Refuses a graph, or a format of its results, that would fail on every one of these files. A
/// problem of only some files is left to their own runs.
void check_before_corpus(const Run& run, const std::vector<std::filesystem::path>& files);

}  // namespace tonotope
