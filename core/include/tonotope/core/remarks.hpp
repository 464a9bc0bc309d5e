#pragma once

#include <string>
#include <tonotope/core/log.hpp>
#include <tonotope/core/plan.hpp>
#include <vector>

namespace tonotope {

/// What the user should know before a plan is run: the nodes' warnings, each setting that will
/// change nothing, and each node of their own that feeds no output.
/// `also_used` are nodes that are not run, but whose settings the caller reads.
std::vector<Remark> remarks_on(const FlatGraph& graph, const Plan& plan,
                               const std::vector<std::size_t>& also_used = {});

/// Logs the remarks on a plan.
void log_remarks(const FlatGraph& graph, const Plan& plan,
                 const std::vector<std::size_t>& also_used = {});
/// Logs what can be said with no plan, as if every node were run.
void log_remarks(const FlatGraph& graph);

}  // namespace tonotope
