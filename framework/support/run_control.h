// What connects a long computation with the person waiting for it: stopping, and progress.
#ifndef STEELYARD_FRAMEWORK_SUPPORT_RUN_CONTROL_H_
#define STEELYARD_FRAMEWORK_SUPPORT_RUN_CONTROL_H_

#include <atomic>
#include <chrono>
#include <limits>
#include <mutex>
#include <optional>
#include <string>

namespace steelyard {

// From here on the first Ctrl-C or SIGTERM asks to stop, and the second ends the process.
void CatchInterrupts();
bool WasInterrupted();

// Whether colour and cursor movement suit this file descriptor.
bool IsCapableTerminal(int descriptor);

class RunControl {
 public:
  RunControl() = default;
  RunControl(const RunControl&) = delete;
  RunControl& operator=(const RunControl&) = delete;
  ~RunControl() { ClearProgress(); }

  void StartTimeLimit(std::optional<double> seconds);
  // Ignores the time limit and the interrupt from now on, so that a result can be finished.
  void WindUp() { winding_up_ = true; }
  bool ShouldStop() const;

  // Whether ShowProgress would print now. A terminal gets a bar; a log gets a line now and then.
  bool ProgressIsDue() const;
  // `fraction` is negative if unknown.
  void ShowProgress(double fraction, const std::string& activity);
  void ClearProgress();
  void HideProgress() { next_progress_ = std::numeric_limits<double>::infinity(); }

 private:
  using Clock = std::chrono::steady_clock;
  double Elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  const Clock::time_point start_ = Clock::now();
  const bool on_terminal_ = IsCapableTerminal(2);
  std::optional<double> deadline_;
  std::atomic<bool> winding_up_ = false;
  std::atomic<double> next_progress_ = on_terminal_ ? 0.5 : 10;
  std::mutex progress_mutex_;
  bool bar_shown_ = false;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_SUPPORT_RUN_CONTROL_H_
