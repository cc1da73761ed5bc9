// A proven interval for the top event of a tree that passes the node limit.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_TOP_INTERVALS_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_TOP_INTERVALS_H_

#include "plugins/fault_tree/math/conjunctions.h"

namespace steelyard::numerics::fault_trees {

// Safe from many threads.
class TopIntervals {
 public:
  // The arguments are those of Conjunctions. Throws Refusal if a dynamic part has no one exact
  // value.
  TopIntervals(const Tree& tree, const Lives& lives, const std::vector<Upgrade>& upgrades,
               double time, const Settings& settings, const TopIntervals* earlier = nullptr);

  // The chance is the middle of the interval, and the error half its width.
  TopEvent Evaluate(std::span<const uint32_t> choices) const;

 private:
  Conjunctions top_;
};

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_TOP_INTERVALS_H_
