#include "framework/loader/catalog.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <set>
#include <sstream>

#include "framework/loader/python_criteria.h"
#include "framework/support/errors.h"
#include "framework/support/paths.h"
#include "framework/support/text.h"

namespace steelyard {

namespace fs = std::filesystem;

namespace {

std::string FilePrefixOf(Role role) {
  return role == Role::kCriterion ? "criteria_" : RoleName(role) + "s_";
}

std::string FileNameOf(Role role, std::string_view name) {
  return fmt::format("{}{}.so", FilePrefixOf(role), name);
}

bool IsNamedForItsPlugin(const fs::path& library) {
  const std::string name = library.filename();
  return name.ends_with(".so") &&
         std::ranges::any_of(std::array{Role::kModel, Role::kCriterion, Role::kOptimizer},
                             [&](Role role) { return name.starts_with(FilePrefixOf(role)); });
}

}  // namespace

std::vector<fs::path> PluginSearchPath(const fs::path& library_folder,
                                       const std::vector<std::string>& extra) {
  std::vector<fs::path> path = {library_folder};
  std::istringstream variable(TextOrEmpty(std::getenv("STEELYARD_PLUGIN_PATH")));
  for (std::string entry; std::getline(variable, entry, ':');) {
    // In PATH an empty entry means the working directory; here it must not.
    if (!entry.empty()) path.emplace_back(entry);
  }
  for (const std::string& entry : extra) {
    if (!fs::exists(entry))
      throw InputError(fmt::format("--plugin-path: {} does not exist", entry));
    path.emplace_back(entry);
  }
  return path;
}

Catalog::Catalog(std::vector<fs::path> search_path, fs::path library_folder, Opening opening)
    : search_path_(std::move(search_path)), library_folder_(std::move(library_folder)) {
  if (library_folder_.empty() && !search_path_.empty()) library_folder_ = search_path_.front();
  std::set<FileIdentity> seen;
  for (const fs::path& entry : search_path_) {
    std::set<fs::path> libraries;
    std::error_code error;
    if (fs::is_regular_file(entry, error)) {
      libraries.insert(entry);
    } else {
      for (const fs::directory_entry& file : fs::directory_iterator(entry, error)) {
        if (file.path().extension() == ".so" || DeclaresPythonCriterion(file.path()))
          libraries.insert(file.path());
      }
    }
    if (error) {
      warnings_.push_back(fmt::format("no plugins from {}: {}", entry.string(), error.message()));
    }
    const bool may_wait = opening == Opening::kWhenNeeded && entry == library_folder_;
    for (const fs::path& library : libraries) {
      const std::optional<FileIdentity> file = IdentifyFile(library);
      if (file && !seen.insert(*file).second) continue;
      if (may_wait && IsNamedForItsPlugin(library))
        waiting_.push_back(library);
      else
        Load(library);
    }
  }
}

void Catalog::Add(const sy_plugin& entry) {
  auto plugin = std::make_unique<Plugin>("this process", entry);
  const std::lock_guard lock(*mutex_);
  OpenWaiting(FileNameOf(plugin->role(), plugin->name()));
  if (const Plugin* earlier = FindOpen(plugin->role(), plugin->name())) {
    throw InputError(fmt::format("{} is already loaded from {}; choose another name",
                                 plugin->Title(), earlier->library().string()));
  }
  Keep(std::move(plugin));
}

void Catalog::Keep(std::unique_ptr<Plugin> plugin) const {
  const auto place = std::ranges::upper_bound(plugins_, plugin->name(), {}, &Plugin::name);
  plugins_.insert(place, std::move(plugin));
}

void Catalog::Load(const fs::path& library) const {
  try {
    auto plugin =
        library.extension() == ".py"
            ? std::make_unique<Plugin>(library, LoadPythonCriterion(library, library_folder_))
            : std::make_unique<Plugin>(library);
    // One that waits must not lose its name to a later one.
    OpenWaiting(FileNameOf(plugin->role(), plugin->name()));
    if (const Plugin* earlier = FindOpen(plugin->role(), plugin->name())) {
      throw Failure(fmt::format("{} is already loaded from {}", plugin->Title(),
                                earlier->library().string()));
    }
    Keep(std::move(plugin));
  } catch (const Failure& reason) {
    warnings_.push_back(fmt::format("skipped {}: {}", library.string(), reason.what()));
  }
}

void Catalog::OpenWaiting(std::string_view start) const {
  const auto is_wanted = [&](const fs::path& library) {
    return library.filename().native().starts_with(start);
  };
  // Load may take others off the list.
  for (auto next = std::ranges::find_if(waiting_, is_wanted); next != waiting_.end();
       next = std::ranges::find_if(waiting_, is_wanted)) {
    const fs::path library = std::move(*next);
    waiting_.erase(next);
    Load(library);
  }
}

void Catalog::OpenAll() const {
  const std::lock_guard lock(*mutex_);
  OpenWaiting("");
}

std::vector<std::string> Catalog::warnings() const {
  const std::lock_guard lock(*mutex_);
  return warnings_;
}

std::string Catalog::DescribeSearch() const {
  return "looked in " + Listed({search_path_.begin(), search_path_.end()}, search_path_.size()) +
         "; --plugin-path or STEELYARD_PLUGIN_PATH adds a folder";
}

const Plugin* Catalog::Find(Role role, std::string_view name) const {
  const std::lock_guard lock(*mutex_);
  OpenWaiting(FileNameOf(role, name));
  // A file's name is only a hint.
  if (FindOpen(role, name) == nullptr) OpenWaiting("");
  return FindOpen(role, name);
}

const Plugin* Catalog::FindOpen(Role role, std::string_view name) const {
  for (const auto& plugin : plugins_) {
    if (plugin->role() == role && plugin->name() == name) return plugin.get();
  }
  return nullptr;
}

std::vector<const Plugin*> Catalog::WithRole(Role role) const {
  const std::lock_guard lock(*mutex_);
  OpenWaiting(FilePrefixOf(role));
  std::vector<const Plugin*> found;
  for (const auto& plugin : plugins_) {
    if (plugin->role() == role) found.push_back(plugin.get());
  }
  return found;
}

std::vector<std::string> Catalog::Names(Role role) const {
  std::vector<std::string> names;
  for (const Plugin* plugin : WithRole(role)) names.push_back(plugin->name());
  return names;
}

}  // namespace steelyard
