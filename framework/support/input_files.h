// Reads the files of one study, each once, and remembers them for the result's provenance.
#ifndef STEELYARD_FRAMEWORK_SUPPORT_INPUT_FILES_H_
#define STEELYARD_FRAMEWORK_SUPPORT_INPUT_FILES_H_

#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "framework/support/errors.h"

namespace steelyard {

// A regular file's bytes. Throws InputError, at `named_at` if that is known.
std::string ReadFile(const std::filesystem::path& path, const Place& named_at = {});
std::string ReadStandardInput();

// The path that `name` means when the file at `holder` has it.
std::filesystem::path PathBeside(const std::filesystem::path& holder, std::string name);

std::string Sha256(std::string_view bytes);

class InputFiles {
 public:
  // Portable paths are relative to `base`.
  explicit InputFiles(const std::filesystem::path& base);

  std::shared_ptr<const Source> SourceOf(const std::filesystem::path& path) const;
  // As ReadFile. Safe from any thread; the bytes live as long as this object.
  const std::string& Read(const std::filesystem::path& path, const Place& named_at = {});
  // The same, decoded.
  const std::string& ReadText(const std::filesystem::path& path, const Place& named_at = {});

  // Portable path and SHA-256 of each file read, sorted by path.
  std::vector<std::pair<std::string, std::string>> Hashes() const;
  std::vector<std::filesystem::path> Paths() const;

 private:
  std::filesystem::path base_;
  std::mutex mutex_;
  std::map<std::string, std::string> contents_, texts_;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_SUPPORT_INPUT_FILES_H_
