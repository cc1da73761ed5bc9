#include "framework/support/input_files.h"

#include <fmt/core.h>
#include <sha2.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "framework/support/fresh_memory.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

namespace fs = std::filesystem;

// False on a read error, or with errno set to EFBIG beyond the limit.
bool ReadAll(std::FILE* file, std::string& bytes, size_t largest) {
  std::array<char, 1 << 16> buffer;
  while (const size_t got = std::fread(buffer.data(), 1, buffer.size(), file)) {
    bytes.append(buffer.data(), got);
    if (bytes.size() > largest) {
      errno = EFBIG;
      return false;
    }
  }
  return std::ferror(file) == 0;
}

fs::path AbsolutePath(const fs::path& path) {
  return SimplifiedPath(fs::absolute(path.empty() ? "." : path));
}

}  // namespace

std::string ReadFile(const fs::path& path, const Place& named_at, size_t largest) {
  const auto refusal = [&](std::string_view why) {
    return InputError(named_at, fmt::format("cannot read {}: {}", path.string(), why));
  };
  if (path.empty()) throw InputError(named_at, "a file's name may not be empty");
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) throw refusal(error.message());
  // A device or a pipe could block, or never end.
  if (!fs::is_regular_file(status)) throw refusal("it is not a regular file");
  const uintmax_t size = fs::file_size(path, error);
  if (size > largest)
    throw refusal(fmt::format("it is larger than the limit of {} MiB", largest >> 20));

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  std::string bytes;
  ReserveMapped(bytes, size);
  if (!file || !ReadAll(file.get(), bytes, largest)) throw refusal(std::strerror(errno));
  return bytes;
}

std::string ReadStandardInput() {
  std::string bytes;
  if (!ReadAll(stdin, bytes, kLargestFile)) {
    throw InputError(fmt::format("cannot read standard input: {}", std::strerror(errno)));
  }
  return bytes;
}

std::string Sha256(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digits{};
  return SHA256Data(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size(), digits.data());
}

InputFiles::InputFiles(const fs::path& base, std::shared_ptr<MessageLog> log)
    : base_(AbsolutePath(base)), log_(std::move(log)) {}

std::shared_ptr<const Source> InputFiles::SourceOf(const fs::path& path) const {
  return std::make_shared<Source>(
      Source{path.string(), PathFrom(base_, AbsolutePath(path)).string(), {}, log_});
}

const std::string& InputFiles::Read(const fs::path& path, const Place& named_at, size_t largest) {
  const std::string name = SourceOf(path)->portable_path;
  const std::lock_guard lock(mutex_);
  // Even if the file has been replaced since, the study must see the bytes that it records.
  if (const auto known = bytes_.find(name); known != bytes_.end()) return *known->second;

  const std::optional<FileIdentity> identity = IdentifyFile(path);
  auto content = identity ? contents_.find(*identity) : contents_.end();
  if (content == contents_.end()) {
    std::string bytes = ReadFile(path, named_at, largest);
    if (!identity) throw InputError(named_at, path.string() + " changed while it was read");
    content = contents_.emplace(*identity, std::move(bytes)).first;
  }
  bytes_[name] = &content->second;
  return content->second;
}

const std::string& InputFiles::ReadText(const fs::path& path, const Place& named_at) {
  const std::string& bytes = Read(path, named_at, kLargestText);
  const std::shared_ptr<const Source> source = SourceOf(path);
  const std::lock_guard lock(mutex_);
  auto known = texts_.find(source->portable_path);
  if (known == texts_.end())
    known = texts_.emplace(source->portable_path, DecodeText(bytes, {source})).first;
  return known->second;
}

std::vector<InputFiles::Record> InputFiles::Records() const {
  std::vector<Record> records;
  records.reserve(bytes_.size());
  for (const auto& [path, bytes] : bytes_)
    records.push_back({path, Sha256(*bytes), cases_.contains(path)});
  return records;
}

std::vector<fs::path> InputFiles::Paths() const {
  std::vector<fs::path> paths;
  paths.reserve(bytes_.size());
  for (const auto& [path, bytes] : bytes_) paths.push_back(base_ / path);
  return paths;
}

}  // namespace steelyard
