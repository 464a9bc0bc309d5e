#pragma once

#include <unistd.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace tonotope {

/// An open file of the system, closed when this goes.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor() {
    if (fd_ >= 0) close(fd_);
  }

  explicit operator bool() const { return fd_ >= 0; }
  int get() const { return fd_; }

 private:
  int fd_;
};

/// Fails with `name`, what was tried, and the cause that errno gives.
[[noreturn]] void fail_system(const std::string& name, const char* tried);

/// A file with no name, in the folder for temporary files.
Descriptor scratch_file();
void write_all(const Descriptor& to, std::string_view bytes, const std::string& name);
/// All of a file that can seek.
std::string read_whole(const Descriptor& file, const std::string& name);
/// Copies from where `from` stands to its end.
void copy_rest(const Descriptor& from, const Descriptor& to, const std::string& name);

}  // namespace tonotope
