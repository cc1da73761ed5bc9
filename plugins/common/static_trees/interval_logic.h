// A Boolean formula of any size, with a proven interval for its probability. It stands in for
// StaticLogic past the node limit.
//
// Small modules still get their exact diagram, once. The others are narrowed down anew for each set
// of chances (narrowing.h), and share the work that the node limit allows.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_INTERVAL_LOGIC_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_INTERVAL_LOGIC_H_

#include <mutex>
#include <variant>

#include "plugins/common/static_trees/circuit.h"
#include "plugins/common/static_trees/compilation.h"

namespace steelyard::numerics {

class IntervalLogic {
 public:
  // Leaves are independent.
  IntervalLogic(const Formula& written, uint32_t leaf_count, LogicSettings settings);

  // One for each entry if the root is a list, and otherwise one. A call may take as long and as
  // much memory as reaching the node limit does, so calls from several threads take turns.
  std::vector<ChanceRange> Evaluate(std::span<const Chance> leaves) const;

 private:
  // `slots` are the leaves, and then the modules so far.
  std::vector<ChanceRange> EvaluateLarge(const Circuit& circuit,
                                         const std::vector<ChanceRange>& slots) const;

  LogicSettings settings_;
  // Inner ones first.
  std::vector<std::variant<Compiled, Circuit>> modules_;
  size_t large_count_ = 0;
  bool negated_ = false;
  mutable std::mutex turn_;
};

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_INTERVAL_LOGIC_H_
