/// Puts pulses at any times into the equal slots of a `pulses` wire.
///
/// A slot holds one pulse, whose `offset_s` gives its exact time. Simultaneous pulses take the
/// slots that follow, with offsets below 0. So a picture shows them at their time, and a vocoder
/// finds them in their frame. Columns that the pulses lack are left out of the wire.
///
/// The rows are described in pulse_rows.hpp, and may come in any order.
#pragma once

#include <optional>
#include <string>
#include <tonotope/core/feed.hpp>
#include <tonotope/core/log.hpp>
#include <tonotope/device.hpp>
#include <vector>

#include "files/common/table_pieces.hpp"

namespace tonotope {

/// On a strategy's wire, whose slots and map they must fit.
Feed pulses_on_wire(const TablePieces& rows, const std::string& name, const Stream& wire,
                    std::vector<Remark>& remarks);

/// On a wire that is made to fit them, and carries no map. `device` is the one that the graph
/// names.
Feed pulses_as_input(const TablePieces& rows, const std::string& name,
                     const std::optional<DeviceProfile>& device, std::vector<Remark>& remarks);

}  // namespace tonotope
