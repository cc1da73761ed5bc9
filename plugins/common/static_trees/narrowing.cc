#include "plugins/common/static_trees/narrowing.h"

#include <algorithm>
#include <cfloat>
#include <utility>

#include "plugins/common/static_trees/attempt.h"
#include "plugins/common/static_trees/variable_orders.h"

namespace steelyard::numerics {
namespace {

// w(g) of each node. Only the unlikely leaves nearest to the root are looked at.
std::vector<double> SlipWeights(const Circuit& circuit, std::span<const Chance> chances) {
  const std::vector<Formula::Node>& nodes = circuit.nodes;
  using Literals = std::bitset<256>;
  std::vector<double> chance_of_bit;
  std::map<Formula::Literal, size_t> bits;
  // By node: the literals that all its paths to the root need, and those of the leaves under it.
  std::vector<Literals> needed(nodes.size(), ~Literals()), under(nodes.size());
  needed.back().reset();
  for (size_t gate = nodes.size(); gate-- > 0;) {
    Literals needed_below = needed[gate];
    for (const Formula::Literal input : nodes[gate].inputs) {
      const Formula::Node& leaf = nodes[input / 2];
      if (nodes[gate].kind != Formula::Node::kAnd || leaf.kind != Formula::Node::kLeaf) continue;
      const double chance = input % 2 == 1 ? chances[leaf.number].no : chances[leaf.number].yes;
      if (chance < 0.5 && bits.size() < Literals().size() &&
          bits.emplace(input, bits.size()).second)
        chance_of_bit.push_back(chance);
      if (const auto bit = bits.find(input); bit != bits.end()) {
        needed_below.set(bit->second);
        under[input / 2].set(bit->second);
      }
    }
    for (const uint32_t input : circuit.inputs[gate]) needed[input] &= needed_below;
  }

  std::vector<double> weights(nodes.size(), 1);
  for (size_t gate = 0; gate < nodes.size(); ++gate) {
    for (const uint32_t input : circuit.inputs[gate]) under[gate] |= under[input];
    const Literals independent = needed[gate] & ~under[gate];
    for (size_t bit = 0; bit < chance_of_bit.size(); ++bit)
      weights[gate] *= independent[bit] ? chance_of_bit[bit] : 1;
  }
  return weights;
}

// The two sums of the inequality, for one output at a time.
class SlipSums {
 public:
  SlipSums(const Circuit& circuit, const std::vector<Attempt::Slip>& slips,
           const std::vector<double>& weights)
      : circuit_(circuit), slips_(slips), weights_(weights), seen_by_(2 * slips.size(), SIZE_MAX) {}

  // The walk is over literals. The output rises with each that it reaches.
  Attempt::Slip Of(Formula::Literal output) {
    Attempt::Slip sum;
    ++walk_;
    for (std::vector<Formula::Literal> open = {output}; !open.empty();) {
      const Formula::Literal literal = open.back();
      open.pop_back();
      if (std::exchange(seen_by_[literal], walk_) == walk_) continue;
      const auto [lost, gained] = slips_[literal / 2];
      sum.lost += weights_[literal / 2] * (literal % 2 == 1 ? gained : lost);
      sum.gained += weights_[literal / 2] * (literal % 2 == 1 ? lost : gained);

      const Formula::Node& node = circuit_.nodes[literal / 2];
      for (const Formula::Literal input : node.inputs) {
        open.push_back(input ^ (literal & 1));
        if (node.kind == Formula::Node::kXor) open.push_back(open.back() ^ 1);
      }
    }
    return sum;
  }

 private:
  const Circuit& circuit_;
  const std::vector<Attempt::Slip>& slips_;
  const std::vector<double>& weights_;
  std::vector<size_t> seen_by_;
  size_t walk_ = 0;
};

// What is known of `chance` if it may be wrong by `slip`.
ChanceRange WithSlip(Chance chance, Attempt::Slip slip, size_t level_count) {
  if (slip.lost == 0 && slip.gained == 0) return {chance, chance};
  // Each level rounds a few times, and a slip is a sum of up to 10^9 rounded terms.
  const double rounding = 4 * DBL_EPSILON * static_cast<double>(level_count + 1);
  constexpr double kRoundingOfSums = 1e-6;
  const auto raised = [&](double value, double by) {
    return std::min(value * (1 + rounding) + by * (1 + kRoundingOfSums), 1.0);
  };
  const auto lowered = [&](double value, double by) {
    return std::max(value * (1 - rounding) - by * (1 + kRoundingOfSums), 0.0);
  };
  return {{lowered(chance.yes, slip.gained), raised(chance.no, slip.gained)},
          {raised(chance.yes, slip.lost), lowered(chance.no, slip.lost)}};
}

bool HasAllItsDigits(const ChanceRange& range) {
  // Above the allowance for rounding, even with a million levels.
  constexpr double kShare = 1e-8;
  return range.most.yes <= range.least.yes * (1 + kShare) &&
         range.least.no <= range.most.no * (1 + kShare);
}

class Narrowing {
 public:
  Narrowing(const Circuit& circuit, std::span<const Chance> chances, const LogicSettings& settings)
      : circuit_(circuit),
        chances_(chances),
        settings_(settings),
        outputs_(circuit.Outputs()),
        weights_(SlipWeights(circuit, chances)),
        allowed_(4 * settings.node_limit),
        ranges_(outputs_.size(), {{0, 1}, {1, 0}}) {
    for (size_t which = 0; which < (settings.several_orders ? kOrderCount : 1); ++which)
      orders_.push_back({circuit.LeafOrder(which)});
  }

  std::vector<ChanceRange> Run() {
    for (double negligible = 0.1; negligible >= DBL_MIN;) {
      for (Order& order : orders_) TryRound(order, negligible);
      std::erase_if(orders_, [](const Order& order) { return order.is_spent; });
      if (orders_.empty() || std::ranges::all_of(ranges_, IsExact)) break;
      KeepTheBestOrders();
      if (std::ranges::all_of(ranges_, HasAllItsDigits)) {
        // Where little was left out, it may be cheap to leave out nothing.
        allowed_ = std::min(allowed_, 2 * orders_[0].work);
        TryRound(orders_[0], 0);
        break;
      }
      // No part that was left out is likelier than all of them together.
      negligible = std::min(negligible, orders_[0].slip) / 10;
    }
    return ranges_;
  }

 private:
  struct Order {
    std::vector<uint32_t> leaves;
    // Of its last round. The slip is the greatest of any output.
    size_t work = 0;
    double slip = 1;
    size_t work_in_all = 0;
    // The next round would pass the work allowed, or this one did.
    bool is_spent = false;
  };

  void TryRound(Order& order, double negligible) {
    settings_.poll();
    Truncation truncation{chances_};
    for (const double weight : weights_)
      truncation.negligible.push_back(negligible / std::max(weight, DBL_MIN));
    Attempt attempt(circuit_, order.leaves, settings_.node_limit, &truncation);
    attempt.Run(allowed_, settings_);
    order.is_spent = !attempt.is_done();
    if (order.is_spent) return;

    order.slip = 0;
    SlipSums sums(circuit_, attempt.slips(), weights_);
    for (size_t i = 0; i < outputs_.size(); ++i) {
      const Attempt::Slip slip = sums.Of(outputs_[i]);
      order.slip = std::max(order.slip, slip.lost + slip.gained);
      Intersect(ranges_[i], WithSlip(attempt.ChanceOf(outputs_[i]), slip, order.leaves.size()));
    }
    order.work = attempt.work();
    order.work_in_all += order.work;
    // A round mostly takes three to five times the work of the one before.
    order.is_spent = 3 * order.work > allowed_ || order.work_in_all > 2 * allowed_;
  }

  static void Intersect(ChanceRange& known, const ChanceRange& fresh) {
    // An exact value stands as it is, whatever the rounding of the others.
    if (IsExact(known)) return;
    if (IsExact(fresh)) {
      known = fresh;
      return;
    }
    known = {{std::max(known.least.yes, fresh.least.yes), std::min(known.least.no, fresh.least.no)},
             {std::min(known.most.yes, fresh.most.yes), std::max(known.most.no, fresh.most.no)}};
  }

  // All orders take part while rounds are cheap, and then half as many in each round.
  void KeepTheBestOrders() {
    std::ranges::stable_sort(orders_, std::less(), [](const Order& order) {
      return order.slip * static_cast<double>(order.work);
    });
    constexpr size_t kCheapRound = 200'000;
    if (orders_[0].work > kCheapRound) orders_.resize((orders_.size() + 1) / 2);
  }

  const Circuit& circuit_;
  std::span<const Chance> chances_;
  const LogicSettings& settings_;
  std::vector<Formula::Literal> outputs_;
  std::vector<double> weights_;
  // The work of one round.
  size_t allowed_;
  std::vector<Order> orders_;
  std::vector<ChanceRange> ranges_;
};

}  // namespace

std::vector<ChanceRange> NarrowDown(const Circuit& circuit, std::span<const Chance> chances,
                                    const LogicSettings& settings) {
  return Narrowing(circuit, chances, settings).Run();
}

}  // namespace steelyard::numerics
