// The fault_tree model, as the model plugin checks it and the criterion solves it.
#ifndef STEELYARD_PLUGINS_SHARED_FAULT_TREE_TREE_MODEL_H_
#define STEELYARD_PLUGINS_SHARED_FAULT_TREE_TREE_MODEL_H_

#include "plugins/numerics/fault_trees/designs.h"
#include "plugins/shared/fault_tree/tree_builder.h"

namespace steelyard::fault_tree {

struct TreeModel : NamedTree {
  // Leaves the plugin if the tree is rejected.
  explicit TreeModel(const Field& model);

  double mission_time;
  // One for each decision.
  std::vector<trees::Upgrade> upgrades;
};

}  // namespace steelyard::fault_tree

#endif  // STEELYARD_PLUGINS_SHARED_FAULT_TREE_TREE_MODEL_H_
