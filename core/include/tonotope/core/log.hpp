#pragma once

#include <functional>
#include <string>
#include <tonotope/core/error.hpp>
#include <vector>

namespace tonotope {

enum class Severity { kNote, kWarning, kError };

/// Something that the user should know. The message starts with the place, if there is one.
struct Remark {
  Severity severity;
  std::string message;
  Place place = {};
  std::string node = {};  ///< the path of the node that it concerns, if any

  static Remark at(Severity severity, const Place& place, const std::string& words,
                   const std::string& node = "") {
    return {severity, place.prefix() + words, place, node};
  }
  friend bool operator==(const Remark& a, const Remark& b) {
    return a.severity == b.severity && a.message == b.message;
  }
};

/// Tells the user something, on standard error unless `set_log_handler` was called.
void log(const Remark& remark);
void log(Severity severity, const std::string& message);
/// Logs each remark that differs from those before it.
void log_each(const std::vector<Remark>& remarks);

/// For programs that embed the engine. An empty handler restores standard error.
void set_log_handler(std::function<void(Severity, const std::string&)> handler);

/// While one lives, it holds back this thread's messages: for a trial of what will be done again,
/// or to tell them in another form.
class MutedLog {
 public:
  MutedLog();
  MutedLog(const MutedLog&) = delete;
  MutedLog& operator=(const MutedLog&) = delete;
  ~MutedLog();

  const std::vector<Remark>& remarks() const { return remarks_; }

 private:
  mutable std::vector<Remark> remarks_;
  std::vector<Remark>* outer_;
};

}  // namespace tonotope
