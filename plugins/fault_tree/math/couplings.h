// What ties the elements of a dynamic tree together, besides the inputs of gates.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_COUPLINGS_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_COUPLINGS_H_

#include "plugins/fault_tree/math/tree.h"

namespace steelyard::numerics::fault_trees {

struct Couplings {
  explicit Couplings(const Tree& tree);

  // For each event: the dependencies that can fail it, and the restrictions that can hold it back.
  InputLists dependencies, restrictions;
  // For each element, the spare gates that have it as an input.
  InputLists claimants;
  // For each spare module, the element by which it is claimed.
  std::vector<uint32_t> heads;
  // For each element, all that can directly change when it fails or acts. This graph has cycles.
  InputLists causes;
};

// For each element, how often it is an input or one of the `outputs`.
std::vector<uint32_t> CountUses(const Tree& tree, const std::vector<uint32_t>& outputs);

// Marks all that `open` reaches through `edges` and that has no mark yet, and returns it. The
// caller keeps the marks, so that a call for each dynamic gate costs only as much as it reaches.
std::vector<uint32_t> Spread(const InputLists& edges, std::vector<uint32_t> open,
                             std::vector<bool>& marks);

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_COUPLINGS_H_
