#include "io/descriptor.hpp"

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <tonotope/core/error.hpp>

namespace tonotope {

void fail_system(const std::string& name, const char* tried) {
  const int cause = errno;
  fail(name, "cannot ", tried, ": ",
       cause == EPIPE ? "the reader closed the pipe" : std::strerror(cause));
}

Descriptor scratch_file() {
  std::string name = std::filesystem::temp_directory_path() / "tonotope-XXXXXX";
  Descriptor file(mkstemp(name.data()));
  if (!file) fail_system(name, "create a temporary file");
  unlink(name.c_str());
  return file;
}

void write_all(const Descriptor& to, std::string_view bytes, const std::string& name) {
  while (!bytes.empty()) {
    const ssize_t written = write(to.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_system(name, "write");
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

std::string read_whole(const Descriptor& file, const std::string& name) {
  std::string bytes(static_cast<std::size_t>(lseek(file.get(), 0, SEEK_END)), '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pread(file.get(), &bytes[done], bytes.size() - done, static_cast<off_t>(done));
    if (count <= 0) fail_system(name, "read");
    done += static_cast<std::size_t>(count);
  }
  return bytes;
}

void copy_rest(const Descriptor& from, const Descriptor& to, const std::string& name) {
  std::array<char, 65536> block{};
  while (const ssize_t count = read(from.get(), block.data(), block.size())) {
    if (count < 0 && errno != EINTR) fail_system(name, "read");
    if (count > 0) write_all(to, {block.data(), static_cast<std::size_t>(count)}, name);
  }
}

}  // namespace tonotope
