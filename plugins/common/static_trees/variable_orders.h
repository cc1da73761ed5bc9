// Orders of the variables of a decision diagram. No one of them suits every tree.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_VARIABLE_ORDERS_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_VARIABLE_ORDERS_H_

#include "plugins/common/graphs/graph_order.h"

namespace steelyard::numerics {

constexpr size_t kOrderCount = 9;

// The nodes without inputs, first to be tested first. Each node of `inputs` comes after its own
// inputs, and the last is the root and reaches them all.
std::vector<uint32_t> VariableOrder(const InputLists& inputs, size_t which);

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_VARIABLE_ORDERS_H_
