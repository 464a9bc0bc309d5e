#pragma once

#include <link.h>

#include <cstring>
#include <filesystem>
#include <fstream>

namespace tonotope {

/// Whether a shared library ends before its segments do. dlopen dies of SIGBUS on such a file.
inline bool is_truncated_elf(const std::filesystem::path& library) {
  std::ifstream file(library, std::ios::binary);
  ElfW(Ehdr) header{};
  if (!file.read(reinterpret_cast<char*>(&header), sizeof header) ||
      std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
      header.e_phentsize != sizeof(ElfW(Phdr))) {
    return false;  // dlopen says what is wrong with these
  }
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(library, error);
  file.seekg(static_cast<std::streamoff>(header.e_phoff));
  for (int i = 0; i < header.e_phnum; ++i) {
    ElfW(Phdr) segment{};
    if (!file.read(reinterpret_cast<char*>(&segment), sizeof segment)) return true;
    if (segment.p_offset + segment.p_filesz > size) return true;
  }
  return false;
}

}  // namespace tonotope
