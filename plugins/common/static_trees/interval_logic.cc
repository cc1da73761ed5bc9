#include "plugins/common/static_trees/interval_logic.h"

#include <algorithm>
#include <cfloat>

#include "plugins/common/static_trees/narrowing.h"
#include "plugins/common/static_trees/own_gates.h"

namespace steelyard::numerics {
namespace {

ChanceRange Negation(const ChanceRange& range) { return {!range.most, !range.least}; }

// How far the chance of a function can move as those of its leaves leave the middle of their
// ranges. It is a sum of products of theirs, so it changes by no greater a factor than these do
// together. And it moves by no more than they do in all.
struct Leeway {
  void Include(const ChanceRange& range, Chance middle) {
    const auto ratio = [](double end, double at_middle) {
      return at_middle > 0 ? end / at_middle : 1;
    };
    constexpr double kRounding = 4 * DBL_EPSILON;
    least *= std::min(ratio(range.least.yes, middle.yes), ratio(range.most.no, middle.no)) *
             (1 - kRounding);
    most *= std::max(ratio(range.most.yes, middle.yes), ratio(range.least.no, middle.no)) *
            (1 + kRounding);
    shift += std::max(range.most.yes - range.least.yes, range.least.no - range.most.no);
  }

  ChanceRange Widen(const ChanceRange& range) const {
    const auto lowered = [&](double value) { return std::max(value * least, value - shift); };
    const auto raised = [&](double value) {
      return value > 0 ? std::min({value * most, value + shift, 1.0}) : 0;
    };
    return {{lowered(range.least.yes), raised(range.least.no)},
            {raised(range.most.yes), lowered(range.most.no)}};
  }

  double least = 1;
  double most = 1;
  // Of the whole widths, which leaves room for rounding.
  double shift = 0;
};

std::vector<ChanceRange> EvaluateSmall(const Compiled& compiled,
                                       const std::vector<ChanceRange>& slots) {
  std::vector<ChanceRange> by_level;
  by_level.reserve(compiled.leaves.size());
  for (const uint32_t slot : compiled.leaves) by_level.push_back(slots[slot]);
  std::vector<ChanceRange> ranges = compiled.diagram.Ranges(by_level);
  if (compiled.negated) ranges[0] = Negation(ranges[0]);
  return ranges;
}

}  // namespace

IntervalLogic::IntervalLogic(const Formula& written, uint32_t leaf_count, LogicSettings settings)
    : settings_(std::move(settings)) {
  const Formula formula = settings_.rewriting ? Rewritten(written) : written;
  const uint32_t root = formula.root / 2;
  const std::vector<bool> is_module = FindModules(formula.Inputs(), root);
  // One module has just passed the whole limit. That need not be found out at length again.
  LogicSettings for_small = settings_;
  for_small.node_limit = std::min<size_t>(settings_.node_limit, 200'000);

  InnerModules inner;
  for (uint32_t node = 0; node <= root; ++node) {
    if (node != root && (!settings_.modules || !is_module[node] || formula[node].inputs.empty()))
      continue;
    const Formula own = OwnGates(formula, node, inner);
    inner[node] = 2 * (leaf_count + static_cast<uint32_t>(modules_.size()));
    try {
      modules_.emplace_back(Compile(own, {}, for_small));
    } catch (const TooLarge&) {
      modules_.emplace_back(Circuit(own));
      ++large_count_;
    }
  }
  negated_ = formula.root % 2 == 1;
}

std::vector<ChanceRange> IntervalLogic::Evaluate(std::span<const Chance> leaves) const {
  const std::lock_guard lock(turn_);
  std::vector<ChanceRange> slots, outputs;
  slots.reserve(leaves.size() + modules_.size());
  for (const Chance chance : leaves) slots.push_back({chance, chance});
  for (const std::variant<Compiled, Circuit>& module : modules_) {
    const Compiled* compiled = std::get_if<Compiled>(&module);
    outputs = compiled != nullptr ? EvaluateSmall(*compiled, slots)
                                  : EvaluateLarge(std::get<Circuit>(module), slots);
    slots.push_back(outputs[0]);
  }
  if (negated_) outputs[0] = Negation(outputs[0]);
  return outputs;
}

std::vector<ChanceRange> IntervalLogic::EvaluateLarge(const Circuit& circuit,
                                                      const std::vector<ChanceRange>& slots) const {
  // An inner module that is itself inexact counts with the middle of its interval.
  std::vector<Chance> middles(slots.size());
  Leeway leeway;
  for (const Formula::Node& node : circuit.nodes) {
    if (node.kind != Formula::Node::kLeaf) continue;
    middles[node.number] = MiddleOf(slots[node.number]);
    if (!IsExact(slots[node.number])) leeway.Include(slots[node.number], middles[node.number]);
  }

  // However low the limit, there is room for a few nodes at each input of a gate.
  const size_t node_limit = std::max(8 * circuit.InputCount(), settings_.node_limit / large_count_);
  LogicSettings own = settings_;
  own.node_limit = node_limit;

  std::vector<ChanceRange> ranges = NarrowDown(circuit, middles, own);
  for (ChanceRange& range : ranges) range = leeway.Widen(range);
  return ranges;
}

}  // namespace steelyard::numerics
