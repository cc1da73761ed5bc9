#include "framework/support/run_control.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "framework/support/errors.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

std::atomic<int64_t> first_interrupt_ms = 0;

void OnInterrupt(int /*signal*/) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  // timeout(1) and job schedulers send one request twice: to the process and to its group.
  constexpr int64_t kSameRequestMs = 200;
  int64_t first = 0;
  if (!first_interrupt_ms.compare_exchange_strong(first, now_ms) &&
      now_ms - first > kSameRequestMs) {
    _exit(kInterrupted);
  }
}

}  // namespace

void CatchInterrupts() {
  std::signal(SIGINT, OnInterrupt);
  std::signal(SIGTERM, OnInterrupt);
}

bool WasInterrupted() { return first_interrupt_ms.load(std::memory_order_relaxed) != 0; }

bool IsCapableTerminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

void RunControl::StartTimeLimit(std::optional<double> seconds) {
  if (seconds) deadline_ = Elapsed() + *seconds;
}

bool RunControl::ShouldStop() const {
  return !winding_up_ && (WasInterrupted() || (deadline_ && Elapsed() > *deadline_));
}

bool RunControl::ProgressIsDue() const { return Elapsed() >= next_progress_; }

void RunControl::ShowProgress(double fraction, const std::string& activity) {
  if (!ProgressIsDue()) return;
  const std::lock_guard lock(progress_mutex_);
  next_progress_ = Elapsed() + (on_terminal_ ? 0.1 : 10);
  std::string line = fmt::format("{:.0f} s  ", Elapsed());
  if (fraction >= 0) {
    constexpr size_t kWidth = 20;
    fraction = std::min(fraction, 1.0);
    const std::string filled(static_cast<size_t>(fraction * kWidth), '#');
    if (on_terminal_) line += fmt::format("[{:<{}}] ", filled, kWidth);
    line += fmt::format("{:.0f}%  ", 100 * fraction);
  }
  line += Printable(activity);
  // Wrapping is switched off around the bar, so that a narrow terminal keeps it on one line.
  line = on_terminal_ ? "\r\x1b[?7l" + line + "\x1b[K\x1b[?7h" : line + "\n";
  std::fputs(line.c_str(), stderr);
  bar_shown_ = on_terminal_;
}

void RunControl::ClearProgress() {
  const std::lock_guard lock(progress_mutex_);
  if (bar_shown_) std::fputs("\r\x1b[K", stderr);
  bar_shown_ = false;
}

}  // namespace steelyard
