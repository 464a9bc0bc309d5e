#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <random>
#include <tonotope/core/error.hpp>

namespace tonotope {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kHeldBytes = std::size_t{128} << 10;

std::array<std::atomic<const char*>, 1024> temporaries;

void swap_temporary(const char* old_name, const char* new_name) {
  for (auto& slot : temporaries) {
    const char* expected = old_name;
    if (slot.compare_exchange_strong(expected, new_name)) return;
  }
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

}  // namespace

OutputFile::OutputFile(const fs::path& path, bool seeks)
    : name_(path == "-" ? "standard output" : path) {
  std::error_code error;
  if (path == "-" || fs::is_other(path, error)) {
    file_ = Descriptor(path == "-" ? dup(STDOUT_FILENO) : open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file_) fail_system(name_, "write");
    if (seeks) stream_ = std::exchange(file_, scratch_file());
    return;
  }
  if (fs::is_directory(path, error)) fail(name_, "this is a folder; name a file");
  target_ = fs::is_symlink(path, error) ? fs::weakly_canonical(path) : path;
  if (!fs::is_directory(folder_of(target_), error)) {
    fail(name_, "there is no folder ", folder_of(target_).string());
  }
  open_beside_target();
}

void OutputFile::open_beside_target() {
  struct stat earlier {};
  const bool replaces = stat(target_.c_str(), &earlier) == 0;
  if (replaces ? access(target_.c_str(), W_OK) != 0 : errno != ENOENT) fail_system(name_, "write");
  constexpr mode_t kAnyone = 0666;
  if (access("/proc/self/fd", X_OK) == 0) {
    file_ = Descriptor(open(folder_of(target_).c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kAnyone));
  }
  if (!file_) {
    name_temporary();
    file_ = Descriptor(open(temporary_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kAnyone));
    if (!file_) swap_temporary(temporary_.c_str(), nullptr);
  }
  if (!file_) fail_system(name_, "write");
  if (replaces) fchmod(file_.get(), earlier.st_mode & ACCESSPERMS);
}

void OutputFile::name_temporary() {
  temporary_ =
      folder_of(target_) / text(".tonotope-", getpid(), "-", std::random_device()(), ".part");
  swap_temporary(nullptr, temporary_.c_str());
}

OutputFile::~OutputFile() {
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  swap_temporary(temporary_.c_str(), nullptr);
}

void OutputFile::remove_temporaries() {
  for (const auto& slot : temporaries) {
    if (const char* name = slot.load()) unlink(name);
  }
}

void OutputFile::write(std::string_view bytes) {
  held_ += bytes;
  if (held_.size() >= kHeldBytes || (target_.empty() && !stream_)) flush();
}

std::int64_t OutputFile::seek(std::int64_t offset, int whence) {
  flush();
  return lseek(file_.get(), offset, whence);
}

void OutputFile::flush() {
  write_all(file_, held_, name_);
  held_.clear();
}

void OutputFile::finish() {
  flush();
  // A network file system tells of a full disk only on closing.
  if (!temporary_.empty() && close(dup(file_.get())) != 0) fail_system(name_, "write");
  if (!stream_) return;
  seek(0, SEEK_SET);
  copy_rest(file_, std::exchange(stream_, Descriptor()), name_);
}

void OutputFile::commit() {
  finish();
  if (target_.empty()) return;
  if (temporary_.empty()) {
    const std::string self = text("/proc/self/fd/", file_.get());
    const auto link_as = [&](const char* name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    };
    if (link_as(target_.c_str())) return;
    name_temporary();  // a link cannot replace a file
    if (!link_as(temporary_.c_str())) fail_system(name_, "write");
  }
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail_system(name_, "write");
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path, false);
  file.write(bytes);
  file.commit();
}

}  // namespace tonotope
