#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <tonotope/core/fork_guard.hpp>
#include <tonotope/core/log.hpp>
#include <utility>

namespace tonotope {
namespace {

struct Log {
  Log() { logger.set_pattern("%v"); }

  static Log& get() {
    static Log instance;
    return instance;
  }

  std::mutex mutex;
  // The sink for many threads has a lock that it shares with other users of spdlog.
  spdlog::logger logger{"tonotope", std::make_shared<spdlog::sinks::stderr_sink_st>()};
  std::function<void(Severity, const std::string&)> handler;
};

thread_local std::vector<Remark>* held_back = nullptr;  // by this thread's innermost MutedLog

/// Messages quote users' text, which must not steer the terminal.
std::string printable(std::string message) {
  for (char& c : message) {
    if ((static_cast<unsigned char>(c) < ' ' && c != '\n') || c == '\x7f') c = '?';
  }
  return message;
}

}  // namespace

void log(Severity severity, const std::string& message) { log({severity, message}); }

void log_each(const std::vector<Remark>& remarks) {
  for (auto remark = remarks.begin(); remark != remarks.end(); ++remark) {
    if (std::find(remarks.begin(), remark, *remark) == remark) log(*remark);
  }
}

void log(const Remark& remark) {
  if (held_back != nullptr) return held_back->push_back(remark);
  const auto& [severity, message, place, node] = remark;
  std::optional<ForkGuard> no_fork(std::in_place);
  Log& state = Log::get();
  std::unique_lock lock(state.mutex);
  if (const auto handler = state.handler) {
    lock.unlock();
    no_fork.reset();
    handler(severity, message);
  } else if (severity == Severity::kNote) {
    state.logger.info("note: " + printable(message));
  } else if (severity == Severity::kWarning) {
    state.logger.warn("warning: " + printable(message));
  } else {
    state.logger.error("error: " + printable(message));
  }
}

void set_log_handler(std::function<void(Severity, const std::string&)> handler) {
  const ForkGuard no_fork;
  const std::scoped_lock lock(Log::get().mutex);
  Log::get().handler = std::move(handler);
}

MutedLog::MutedLog() : outer_(std::exchange(held_back, &remarks_)) {}
MutedLog::~MutedLog() { held_back = outer_; }

}  // namespace tonotope
