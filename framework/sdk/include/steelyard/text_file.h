// A text file that the case names, for plugins that parse a format of their own.
#ifndef STEELYARD_TEXT_FILE_H_
#define STEELYARD_TEXT_FILE_H_

#include "steelyard/host.h"

namespace steelyard {

// Cheap to copy, and valid as long as the plugin's object. An offset counts bytes of text().
class TextFile {
 public:
  // `field` is marked `file`. Leaves the plugin if it cannot be read.
  explicit TextFile(const Field& field) : host_(field.host_) {
    StopUnlessOk(host_->text_file(host_, field.path_.c_str(), &file_));
  }

  // UTF-8 with bare line feeds, however it was saved.
  std::string_view text() const { return {file_->text, file_->size}; }

  // A file that this one names at `offset`, relative to its own folder.
  TextFile Beside(const std::string& name, size_t offset) const {
    TextFile other = *this;
    StopUnlessOk(host_->text_file_beside(host_, file_, offset, name.c_str(), &other.file_));
    return other;
  }

  void Reject(size_t offset, const std::string& message) const {
    host_->report_in_file(host_, SY_REPORT_MISTAKE, file_, offset, message.c_str());
  }
  void Warn(size_t offset, const std::string& message) const {
    host_->report_in_file(host_, SY_REPORT_WARNING, file_, offset, message.c_str());
  }

 private:
  const sy_host* host_;
  const sy_text_file* file_ = nullptr;
};

}  // namespace steelyard

#endif  // STEELYARD_TEXT_FILE_H_
