// One module of a formula, as a formula of its own.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_OWN_GATES_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_OWN_GATES_H_

#include <unordered_map>

#include "plugins/common/static_trees/formula.h"

namespace steelyard::numerics {

// For each node that is a module: twice the number of the leaf that stands for it, plus one if the
// node is that leaf's negation.
using InnerModules = std::unordered_map<uint32_t, uint32_t>;

// The gates from `root` down to the leaves and the inner modules.
Formula OwnGates(const Formula& whole, uint32_t root, const InnerModules& inner);

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_OWN_GATES_H_
