#include "plugins/shared/fault_tree/tree_model.h"
#include "plugins/shared/listed_options.h"

namespace steelyard::fault_tree {
namespace {

struct FaultTreeModel {
  static constexpr PluginInfo kInfo = {"fault_tree", "1.0.0",
                                       "A static or dynamic fault tree, and upgrades of its events",
                                       "steelyard.models.FaultTree"};

  static void ListDecisions(const Host& host, const SpaceBuilder& space) {
    const TreeModel model(host.model());
    const bool timeless = std::ranges::all_of(
        model.lives, [](const trees::Life& life) { return life.kind == trees::Life::kConstant; });
    if (!timeless && !host.model()["mission_time"].IsSet())
      host.model().Warn("mission_time is not given, so it is 8760, a year in hours");
    AddListedDecisions(host.model()["upgrades"], space);
  }
};

}  // namespace
}  // namespace steelyard::fault_tree

STEELYARD_MODEL(steelyard::fault_tree::FaultTreeModel)
