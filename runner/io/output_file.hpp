#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "io/descriptor.hpp"

namespace tonotope {

/// A result that appears whole or not at all. Until `commit`, an earlier file of its name is
/// untouched, and where the file system allows, it has no name that a kill could leave behind.
///
/// "-" is standard output. That, pipes and devices are written as the bytes come, or on `finish`
/// if the format must seek.
class OutputFile {
 public:
  OutputFile(const std::filesystem::path& path, bool seeks);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  const std::string& name() const { return name_; }
  void write(std::string_view bytes);
  /// As lseek.
  std::int64_t seek(std::int64_t offset, int whence);
  /// Passes on all the bytes, so that a full disk shows before any result is committed.
  void finish();
  void commit();

  /// Removes the named temporary files of this process. A signal handler may call it.
  static void remove_temporaries();

 private:
  void flush();
  void open_beside_target();
  void name_temporary();

  std::string name_;
  std::filesystem::path target_;  // empty for a stream
  std::string temporary_;
  Descriptor file_, stream_;
  std::string held_;
};

/// Writes a whole result at once.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace tonotope
