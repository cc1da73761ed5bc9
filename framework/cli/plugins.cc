#include "framework/cli/commands.h"
#include "framework/output/plugin_help.h"
#include "steelyard/names.h"

namespace steelyard {

int PluginsCommand(const std::string& name, const Catalog& catalog) {
  TextPage page = NewPage();
  if (name.empty()) PrintPluginList(catalog, page);
  std::vector<std::string> known;
  // A model and a criterion may share a name.
  for (const Role role : {Role::kModel, Role::kCriterion, Role::kOptimizer}) {
    if (const Plugin* plugin = catalog.Find(role, name)) PrintPluginHelp(*plugin, page);
    std::ranges::copy(catalog.Names(role), std::back_inserter(known));
  }
  if (page.text().empty()) throw InputError(UnknownName("plugin", name, known));
  PrintPage(page);
  return kSuccess;
}

}  // namespace steelyard
