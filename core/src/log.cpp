#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <mutex>
#include <tonotope/core/log.hpp>

namespace tonotope {
namespace {

struct Log {
  Log() { logger.set_pattern("%v"); }

  static Log& get() {
    static Log instance;
    return instance;
  }

  std::mutex mutex;
  spdlog::logger logger{"tonotope", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
  std::function<void(Severity, const std::string&)> handler;
};

/// Messages quote users' text, which must not steer the terminal.
std::string printable(std::string message) {
  for (char& c : message) {
    if ((static_cast<unsigned char>(c) < ' ' && c != '\n') || c == '\x7f') c = '?';
  }
  return message;
}

}  // namespace

void log(Severity severity, const std::string& message) {
  Log& state = Log::get();
  std::unique_lock lock(state.mutex);
  if (const auto handler = state.handler) {
    lock.unlock();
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
  const std::scoped_lock lock(Log::get().mutex);
  Log::get().handler = std::move(handler);
}

}  // namespace tonotope
