/// SHA-256 hashes, in the hexadecimal form that `sha256sum` prints.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace tonotope {

class ByteSource;

std::string sha256_of_bytes(std::string_view bytes);
/// A pipe must have been kept whole.
std::string sha256_of(ByteSource& source);
/// Empty for a pipe, whose bytes cannot be read again.
std::string sha256_of_file(const std::filesystem::path& file);

}  // namespace tonotope
