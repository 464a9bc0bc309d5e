#pragma once

#include <string>
#include <tonotope/core/library.hpp>

#include "terminal/terminal.hpp"

namespace tonotope {

enum class Listing { kText, kTextWithParts, kJson, kMarkdown };

/// All nodes, graphs and parameter files; as Markdown, the whole node reference.
ExitStatus list_command(const Library& library, Listing form);
ExitStatus schema_command(const Library& library);
/// One node type or graph.
ExitStatus describe_command(const Library& library, const std::string& name, Listing form);

}  // namespace tonotope
