// A zip file in memory, through minizip.
#ifndef STEELYARD_FRAMEWORK_TABLES_ZIP_ARCHIVE_H_
#define STEELYARD_FRAMEWORK_TABLES_ZIP_ARCHIVE_H_

#include <optional>
#include <string>
#include <string_view>

#include "framework/support/errors.h"

namespace steelyard::tables {

class ZipArchive {
 public:
  // `bytes` must outlive the archive. Throws InputError at `file`.
  ZipArchive(std::string_view bytes, Place file);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;
  ~ZipArchive();

  // Nothing if there is no such member. Throws InputError if it is damaged or too large.
  std::optional<std::string> Read(const std::string& member);

 private:
  std::string_view bytes_;
  size_t position_ = 0;
  Place file_;
  void* archive_ = nullptr;
};

}  // namespace steelyard::tables

#endif  // STEELYARD_FRAMEWORK_TABLES_ZIP_ARCHIVE_H_
