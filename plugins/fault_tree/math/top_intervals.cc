#include "plugins/fault_tree/math/top_intervals.h"

namespace steelyard::numerics::fault_trees {
namespace {

ConjunctionSettings WithIntervals(const Settings& settings) {
  ConjunctionSettings own{settings};
  own.intervals = ConjunctionSettings::kAlways;
  return own;
}

}  // namespace

TopIntervals::TopIntervals(const Tree& tree, const Lives& lives,
                           const std::vector<Upgrade>& upgrades, double time,
                           const Settings& settings, const TopIntervals* earlier)
    : top_(tree, lives, upgrades, time, {{tree.top}}, WithIntervals(settings),
           earlier != nullptr ? &earlier->top_ : nullptr) {
  // A dynamic part that an option makes inexact should show now, and not in the midst of a search.
  for (const std::vector<uint32_t>& design : DesignsWithEveryOption(upgrades))
    top_.LeafChances(design);
}

TopEvent TopIntervals::Evaluate(std::span<const uint32_t> choices) const {
  const Conjunctions::Bounds bounds = top_.Intervals(choices);
  const double lower = bounds.lower[0], upper = bounds.upper[0];
  TopEvent top{.chance = Chance::Of((lower + upper) / 2), .lower = lower, .upper = upper};
  top.least = top.chance.yes;
  top.error = top.least_error = (upper - lower) / 2;
  top.ties.claims = top_.met_claim_tie();
  return top;
}

}  // namespace steelyard::numerics::fault_trees
