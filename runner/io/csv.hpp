#pragma once

#include <string>
#include <string_view>

#include "io/writer.hpp"

namespace tonotope {

/// A header, then a row a frame with its time first; for pulses, a row a pulse.
std::unique_ptr<Writer> csv_writer(const std::filesystem::path& path, const Stream& stream);

/// Text as one cell, which no spreadsheet takes for a formula.
std::string csv_cell(std::string_view text);

/// Appends the shortest digits that read back as the same float.
void append_number(std::string& to, float value);

}  // namespace tonotope
