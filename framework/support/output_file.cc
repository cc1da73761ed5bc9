#include "framework/support/output_file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "framework/support/errors.h"

namespace steelyard {
namespace {

namespace fs = std::filesystem;

void ThrowUnless(bool succeeded) {
  if (!succeeded) throw Failure(fmt::format("cannot write: {}", std::strerror(errno)));
}

}  // namespace

void Write(std::FILE* stream, std::string_view bytes) {
  ThrowUnless(std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size());
}

void Flush(std::FILE* stream) { ThrowUnless(std::fflush(stream) == 0); }

void CheckOutput(const fs::path& path, const std::vector<fs::path>& inputs) {
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  std::error_code ignored;
  const char* why = nullptr;
  if (access(folder.c_str(), W_OK) != 0) {
    why = errno == ENOENT ? "its folder does not exist" : std::strerror(errno);
  } else if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) {
    why = "it is not a regular file";
  }
  for (const fs::path& input : inputs) {
    if (fs::equivalent(input, path, ignored) || input.lexically_normal() == path.lexically_normal())
      why = "that would overwrite an input";
  }
  if (why != nullptr) throw InputError(fmt::format("cannot write {}: {}", path.string(), why));
}

void WriteWholeFile(const fs::path& path, std::string_view bytes) {
  WriteWholeFile(path, [&](std::FILE* stream, const fs::path&) { Write(stream, bytes); });
}

void WriteWholeFile(const fs::path& path,
                    const std::function<void(std::FILE*, const fs::path&)>& fill) {
  // Through a symbolic link, not over it.
  const fs::path target = fs::weakly_canonical(path);
  const fs::path temporary = fs::path(target).replace_filename(
      fmt::format(".steelyard-{}{}", getpid(), path.extension().string()));
  std::error_code ignored;
  try {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(temporary.c_str(), "wb"),
                                                               std::fclose);
    ThrowUnless(file != nullptr);
    fill(file.get(), temporary);
    Flush(file.get());
    ThrowUnless(fsync(fileno(file.get())) == 0);
    if (const fs::file_status old = fs::status(target, ignored); fs::exists(old)) {
      fs::permissions(temporary, old.permissions(), ignored);
    }
    ThrowUnless(std::rename(temporary.c_str(), target.c_str()) == 0);
  } catch (const std::exception& error) {
    fs::remove(temporary, ignored);
    throw Failure(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace steelyard
