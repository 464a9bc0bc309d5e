#include "live/console.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <tonotope/core/log.hpp>
#include <tonotope/kit/text.hpp>

#include "io/terminal.hpp"

namespace tonotope {
namespace {

std::atomic<bool> asked_to_stop = false;

std::string meter_lines(const Status& status) {
  constexpr std::array kEighths{"  ", "▁▁", "▂▂", "▃▃", "▄▄", "▅▅", "▆▆", "▇▇", "██"};
  constexpr int kLines = 6;
  std::string lines;
  for (int line = kLines - 1; line >= 0 && !status.levels.empty(); --line) {
    for (const auto& [electrode, level] : status.levels) {
      lines += text(kEighths[static_cast<std::size_t>(
                        std::clamp(static_cast<int>(level * 8 * kLines) - 8 * line, 0, 8))],
                    " ");
    }
    lines += "\n";
  }
  for (const auto& [electrode, level] : status.levels)
    lines += text(electrode < 10 ? " " : "", electrode, " ");
  return lines + "\n";
}

/// `gap` parts what is heard from how it runs.
std::string figures(const Status& status, const char* gap) {
  return text<4>("input ",
                 std::isfinite(status.input_db_spl)
                     ? text(std::llround(status.input_db_spl), " dB SPL")
                     : "silent",
                 !status.f0_hz       ? ""
                 : *status.f0_hz > 0 ? text(", F0 ", std::llround(*status.f0_hz), " Hz")
                                     : ", F0 none",
                 status.limited ? ", limited" : "", gap, "delay ", 1000 * status.delay_s, " ms + ",
                 1000 * status.buffers_s, " ms in the device, CPU ",
                 std::llround(100 * status.load), "%, dropouts ", status.dropouts);
}

}  // namespace

Console::Console() : on_terminal_(isatty(STDOUT_FILENO) != 0) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    std::signal(signal, [](int) { asked_to_stop = true; });
  termios mode{};
  if (tcgetattr(STDIN_FILENO, &mode) == 0) {
    // A job in the background would be stopped for touching the terminal.
    has_keys_ = tcgetpgrp(STDIN_FILENO) < 0 || tcgetpgrp(STDIN_FILENO) == getpgrp();
    if (has_keys_) saved_mode_ = mode;
    mode.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    if (has_keys_) tcsetattr(STDIN_FILENO, TCSANOW, &mode);
  }
}

Console::~Console() {
  if (saved_mode_) tcsetattr(STDIN_FILENO, TCSANOW, &*saved_mode_);
}

std::optional<char> Console::key() {
  pollfd keys{has_keys_ ? STDIN_FILENO : -1, POLLIN, 0};
  char typed = 0;
  if (poll(&keys, 1, 20) > 0) has_keys_ = read(STDIN_FILENO, &typed, 1) == 1;
  if (asked_to_stop) return 'q';
  return typed != 0 ? std::optional(typed) : std::nullopt;
}

void Console::show(const Status& status) {
  next_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(on_terminal_ ? 60 : 1000);
  if (!on_terminal_) return print(tabulate({{status.graph + ": " + figures(status, ", ")}}));
  const std::string lines =
      tabulate({{status.graph}}) + meter_lines(status) + figures(status, "\n") + "\n";
  // Long lines must not wrap, or the count of them would be wrong.
  print(text(shown_lines_ > 0 ? text("\033[", shown_lines_, "A") : "", "\033[J\033[?7l", lines,
             "\033[?7h"));
  shown_lines_ = static_cast<std::size_t>(std::ranges::count(lines, '\n'));
}

void Console::clear() {
  if (shown_lines_ > 0) print(text("\033[", std::exchange(shown_lines_, 0), "A\033[J"));
}

}  // namespace tonotope
