// The plugins that a run can use.
#ifndef STEELYARD_FRAMEWORK_LOADER_CATALOG_H_
#define STEELYARD_FRAMEWORK_LOADER_CATALOG_H_

#include <memory>
#include <mutex>
#include <vector>

#include "framework/loader/plugin.h"

namespace steelyard {

// `library_folder`, then STEELYARD_PLUGIN_PATH, then `extra`. Never the working directory,
// unless the user names it. Throws InputError if one of `extra` does not exist.
std::vector<std::filesystem::path> PluginSearchPath(const std::filesystem::path& library_folder,
                                                    const std::vector<std::string>& extra);

// Safe from any thread, but for Add.
class Catalog {
 public:
  // Opening every library takes longer than a small study. So one in `library_folder` whose name
  // says what it holds, as criteria_risk.so does, may wait until that plugin is asked for, or all
  // of its role, or one that is not found otherwise.
  enum class Opening { kAtOnce, kWhenNeeded };

  // Each entry is a folder of .so files and criteria in Python, or one such file. The first of a
  // role and name wins. `library_folder` is the first entry unless it is given.
  explicit Catalog(std::vector<std::filesystem::path> search_path,
                   std::filesystem::path library_folder = {}, Opening opening = Opening::kAtOnce);

  // A plugin that is in this process already. Throws InputError if its name is taken.
  void Add(const sy_plugin& entry);

  // Such as: looked in /usr/lib/steelyard and out
  std::string DescribeSearch() const;
  // Why each skipped library was skipped. One that still waits has no say.
  std::vector<std::string> warnings() const;
  // Opens all that wait.
  void OpenAll() const;

  // Null if there is none.
  const Plugin* Find(Role role, std::string_view name) const;
  // Sorted by name.
  std::vector<const Plugin*> WithRole(Role role) const;
  std::vector<std::string> Names(Role role) const;

 private:
  // These want the mutex held.
  void Load(const std::filesystem::path& library) const;
  // Those whose file name starts so.
  void OpenWaiting(std::string_view start) const;
  const Plugin* FindOpen(Role role, std::string_view name) const;
  void Keep(std::unique_ptr<Plugin> plugin) const;

  std::vector<std::filesystem::path> search_path_;
  std::filesystem::path library_folder_;
  std::unique_ptr<std::mutex> mutex_ = std::make_unique<std::mutex>();
  mutable std::vector<std::filesystem::path> waiting_;
  // Sorted by name.
  mutable std::vector<std::unique_ptr<Plugin>> plugins_;
  mutable std::vector<std::string> warnings_;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_LOADER_CATALOG_H_
