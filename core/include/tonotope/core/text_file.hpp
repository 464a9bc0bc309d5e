#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace tonotope {

/// Any text as UTF-8 with plain line ends. It reads UTF-8, UTF-16 and UTF-32, with or without a
/// byte-order mark, and takes other bytes as Windows-1252. `name` is for messages.
std::string decode_text(std::string bytes, const std::string& name);

/// Reads and decodes a file that a person wrote.
std::string read_text(const std::filesystem::path& file, std::size_t most_bytes);

}  // namespace tonotope
