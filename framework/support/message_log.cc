#include "framework/support/message_log.h"

#include "framework/support/text.h"

namespace steelyard {

void MessageLog::Warn(const std::string& text) {
  // A file's name can be any bytes, and a result holds only UTF-8.
  const std::string warning = WithBadBytesWrittenOut(text);
  const std::lock_guard lock(mutex_);
  if (warnings_.insert(warning).second && observer_ != nullptr) observer_->OnWarning(warning);
}

void MessageLog::Note(const std::string& text) {
  const std::lock_guard lock(mutex_);
  notes_.insert(WithBadBytesWrittenOut(text));
}

void MessageLog::Notice(const std::string& text) {
  const std::lock_guard lock(mutex_);
  if (observer_ != nullptr) observer_->OnNotice(WithBadBytesWrittenOut(text));
}

void MessageLog::Progress(double fraction, const std::string& activity) {
  const std::lock_guard lock(mutex_);
  if (observer_ != nullptr) observer_->OnProgress(fraction, WithBadBytesWrittenOut(activity));
}

std::vector<std::string> MessageLog::warnings() const {
  const std::lock_guard lock(mutex_);
  return {warnings_.begin(), warnings_.end()};
}

std::vector<std::string> MessageLog::notes() const {
  const std::lock_guard lock(mutex_);
  return {notes_.begin(), notes_.end()};
}

}  // namespace steelyard
