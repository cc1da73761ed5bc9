// The one way for the host to tell the user something before there is a result.
//
// A warning is passed on and kept in the same step, and a result takes all that were kept. So none
// can reach the screen and be missing from the result.
#ifndef STEELYARD_FRAMEWORK_SUPPORT_MESSAGE_LOG_H_
#define STEELYARD_FRAMEWORK_SUPPORT_MESSAGE_LOG_H_

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "steelyard/engine/observer.h"

namespace steelyard {

// Safe from any thread.
class MessageLog {
 public:
  // Without an observer, warnings are only kept.
  explicit MessageLog(engine::Observer* observer = nullptr) : observer_(observer) {}

  // A repeat is dropped.
  void Warn(const std::string& text);
  // Only kept, for the result's notes.
  void Note(const std::string& text);
  // See engine::Observer for these two.
  void Notice(const std::string& text);
  void Progress(double fraction, const std::string& activity);

  // Sorted, so that threads cannot change their order.
  std::vector<std::string> warnings() const;
  std::vector<std::string> notes() const;

 private:
  engine::Observer* observer_;
  mutable std::mutex mutex_;
  std::set<std::string> warnings_, notes_;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_SUPPORT_MESSAGE_LOG_H_
