#include "framework/support/input_files.h"

#include <fmt/core.h>
#include <sha2.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>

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
  bytes.reserve(size);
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

fs::path PathBeside(const fs::path& holder, std::string name) {
  // Windows separates folders with a backslash, and a case must open on every system.
  std::ranges::replace(name, '\\', '/');
  return holder.parent_path() / name;
}

std::string Sha256(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digits{};
  return SHA256Data(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size(), digits.data());
}

InputFiles::InputFiles(const fs::path& base)
    : base_(fs::absolute(base.empty() ? "." : base).lexically_normal()) {}

std::shared_ptr<const Source> InputFiles::SourceOf(const fs::path& path) const {
  const fs::path portable =
      fs::absolute(path.empty() ? "." : path).lexically_normal().lexically_relative(base_);
  return std::make_shared<Source>(Source{path.string(), portable.string()});
}

const std::string& InputFiles::Read(const fs::path& path, const Place& named_at, size_t largest) {
  const std::string key = SourceOf(path)->portable_path;
  const std::lock_guard lock(mutex_);
  auto known = contents_.find(key);
  if (known == contents_.end())
    known = contents_.emplace(key, ReadFile(path, named_at, largest)).first;
  return known->second;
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
  records.reserve(contents_.size());
  for (const auto& [path, bytes] : contents_)
    records.push_back({path, Sha256(bytes), cases_.contains(path)});
  return records;
}

std::vector<fs::path> InputFiles::Paths() const {
  std::vector<fs::path> paths;
  paths.reserve(contents_.size());
  for (const auto& [path, bytes] : contents_) paths.push_back(base_ / path);
  return paths;
}

}  // namespace steelyard
