// Proven intervals for the outputs of a circuit whose exact diagram is too large.
//
// The diagrams are built truncated (layered_bdd.h), so each gate g may slip: it is false where its
// inputs make it true with a chance of at most lost(g), and the reverse with at most gained(g). An
// output can only be too low where a gate that it rises with has lost, or one that it falls with
// has gained. So by Boole's inequality, with P' for the chance of the truncated output:
//
//   P <= P' + sum over the gates it rises with of w(g) lost(g)
//           + sum over the gates it falls with of w(g) gained(g)
//
// and likewise from below. w(g) is 1, or less where every path from g to the outputs passes an AND
// that also needs certain leaves. A slip then only counts if those hold. If they are not under g,
// they are independent of the slip, and w(g) is the product of their chances.
//
// Each round leaves out parts that are ten times less likely than in the round before. Rounds go
// on as long as the node limit allows.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_NARROWING_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_NARROWING_H_

#include "plugins/common/diagrams/diagram.h"
#include "plugins/common/static_trees/circuit.h"
#include "plugins/common/static_trees/logic_settings.h"

namespace steelyard::numerics {

// One for each output. `chances` are by the number of a leaf. A round ends once it passes the
// node limit, or has combined twice as many pairs.
std::vector<ChanceRange> NarrowDown(const Circuit& circuit, std::span<const Chance> chances,
                                    const LogicSettings& settings);

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_NARROWING_H_
