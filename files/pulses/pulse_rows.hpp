/// Files with a row a pulse. A table of them has either the fields of a sequence (sequence.hpp), or
/// `time_s`, `electrode`, `current_level` or `current_ua`, and perhaps more columns of a pulse.
#pragma once

#include <filesystem>
#include <string>

#include "files/common/table_pieces.hpp"

namespace tonotope {

/// Whether this is a regular file with the header of pulses. A pipe is left unread.
bool is_pulse_csv(const std::filesystem::path& file);

/// Reads the columns that a pulse can have, in our own units.
TablePieces parse_pulse_rows(const std::string& csv, const std::string& name);
/// The same for a file or a pipe of any size.
TablePieces read_pulse_rows(const std::filesystem::path& file, const std::string& name);

/// Whether the rows have periods, and no times.
bool is_sequence(const TablePieces& rows);

}  // namespace tonotope
