// From the gates of one module to its decision diagram.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_COMPILATION_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_COMPILATION_H_

#include "plugins/common/diagrams/diagram.h"
#include "plugins/common/static_trees/formula.h"
#include "plugins/common/static_trees/logic_settings.h"

namespace steelyard::numerics {

struct Compiled {
  // The number of the leaf at each level.
  std::vector<uint32_t> leaves;
  Diagram diagram;
  // The diagram is false when all leaves are. This says that it is the formula's negation.
  // For a list, the diagram has a root for each input instead, and none is negated.
  bool negated = false;
};

// The leaves of each list in `blocks` get neighbouring levels, in that list's order. Several orders
// race, with the same outcome on every machine. Throws TooLarge past the node limit.
Compiled Compile(const Formula& formula, const InputLists& blocks, const LogicSettings& settings);

// The same with leaf i at level i, for a caller whose order is known to be good.
Compiled CompileInOrder(const Formula& formula, uint32_t leaf_count, size_t node_limit);

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_COMPILATION_H_
