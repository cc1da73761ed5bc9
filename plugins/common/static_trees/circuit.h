// The part of a formula that its root reaches, ready to be worked through from first to last.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_CIRCUIT_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_CIRCUIT_H_

#include "plugins/common/static_trees/formula.h"

namespace steelyard::numerics {

struct Circuit {
  explicit Circuit(const Formula& formula);

  // The numbers of the leaves in one of the orders of variable_orders.h. The leaves of each list in
  // `blocks` stand together, in that list's order.
  std::vector<uint32_t> LeafOrder(size_t which, const InputLists& blocks = {}) const;
  // The literals whose values are asked for: the entries of a list, or else the root.
  std::vector<Formula::Literal> Outputs() const;
  // Of all gates together.
  size_t InputCount() const;

  // Each comes after its inputs, and the root is last. Unlike in a formula, node 0 may be any.
  std::vector<Formula::Node> nodes;
  InputLists inputs;
  // The last node that has this one as an input, or the greatest number for an output.
  std::vector<uint32_t> last_use;
  // The formula is the negation of the root.
  bool negated;
};

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_CIRCUIT_H_
