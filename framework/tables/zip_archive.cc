#include "framework/tables/zip_archive.h"

#include <minizip/unzip.h>

#include <array>

namespace steelyard::tables {

ZipArchive::ZipArchive(std::string_view bytes, Place file) : bytes_(bytes), file_(std::move(file)) {
  zlib_filefunc64_def io{};
  io.opaque = this;
  io.zopen64_file = [](voidpf self, const void*, int) { return self; };
  io.zread_file = [](voidpf opaque, voidpf, void* out, uLong size) -> uLong {
    ZipArchive& self = *static_cast<ZipArchive*>(opaque);
    const size_t copied = self.bytes_.copy(static_cast<char*>(out), size, self.position_);
    self.position_ += copied;
    return copied;
  };
  io.ztell64_file = [](voidpf self, voidpf) -> ZPOS64_T {
    return static_cast<ZipArchive*>(self)->position_;
  };
  io.zseek64_file = [](voidpf opaque, voidpf, ZPOS64_T offset, int origin) -> long {
    ZipArchive& self = *static_cast<ZipArchive*>(opaque);
    if (origin == ZLIB_FILEFUNC_SEEK_CUR) offset += self.position_;
    if (origin == ZLIB_FILEFUNC_SEEK_END) offset += self.bytes_.size();
    if (offset > self.bytes_.size()) return -1;
    self.position_ = offset;
    return 0;
  };
  io.zclose_file = [](voidpf, voidpf) { return 0; };
  io.zerror_file = [](voidpf, voidpf) { return 0; };
  archive_ = unzOpen2_64("", &io);
  if (archive_ == nullptr) throw InputError(file_, "the workbook is damaged or cut short");
}

ZipArchive::~ZipArchive() { unzClose(archive_); }

std::optional<std::string> ZipArchive::Read(const std::string& member) {
  constexpr size_t kLargestMember = size_t{256} << 20;
  constexpr int kIgnoreCase = 2;
  if (unzLocateFile(archive_, member.c_str(), kIgnoreCase) != UNZ_OK) return std::nullopt;
  std::string content;
  std::array<char, 1 << 16> buffer;
  int got = unzOpenCurrentFile(archive_) == UNZ_OK ? 0 : -1;
  // The size in the header may lie, so the limit is on what really comes out.
  while (got >= 0 && (got = unzReadCurrentFile(archive_, buffer.data(), buffer.size())) > 0) {
    content.append(buffer.data(), got);
    if (content.size() > kLargestMember) {
      throw InputError(
          file_, member + " unpacks to more than the limit of 256 MiB; save the table as CSV");
    }
  }
  if (unzCloseCurrentFile(archive_) != UNZ_OK || got < 0) {
    throw InputError(file_, "the workbook is damaged: " + member + " cannot be unpacked");
  }
  return content;
}

}  // namespace steelyard::tables
