#include "plugins/common/static_trees/variable_orders.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace steelyard::numerics {
namespace {

using Order = std::vector<uint32_t>;

Order Variables(const InputLists& inputs, Order nodes) {
  std::erase_if(nodes, [&](uint32_t node) { return !inputs[node].empty(); });
  return nodes;
}

// Depth first, taking the inputs with the least key first.
template <class Key>
Order DepthFirst(const InputLists& unsorted, const Key& key) {
  InputLists inputs(unsorted.begin(), unsorted.end());
  for (std::vector<uint32_t>& own : inputs) std::ranges::stable_sort(own, std::less(), key);
  const auto root = static_cast<uint32_t>(inputs.size() - 1);
  return InputsFirst(inputs, {&root, 1}).order;
}

// The number of leaves that each node would have if nothing were shared.
std::vector<double> Weights(const InputLists& inputs) {
  std::vector<double> weights(inputs.size());
  for (size_t node = 0; node < inputs.size(); ++node) {
    weights[node] = inputs[node].empty() ? 1 : 0;
    for (const uint32_t input : inputs[node]) weights[node] += weights[input];
  }
  return weights;
}

std::vector<double> ParentCounts(const InputLists& inputs) {
  std::vector<double> counts(inputs.size());
  for (const std::vector<uint32_t>& own : inputs) {
    for (const uint32_t input : own) ++counts[input];
  }
  return counts;
}

// For each node, how many variables lie under it, and how many of those have no place yet.
class VariableCounts {
 public:
  explicit VariableCounts(const InputLists& inputs)
      : all(inputs.size()), parents_(inputs.size()), seen_by_(inputs.size()) {
    for (uint32_t node = 0; node < inputs.size(); ++node) {
      for (const uint32_t input : inputs[node]) parents_[input].push_back(node);
    }
    for (uint32_t node = 0; node < inputs.size(); ++node) {
      if (inputs[node].empty()) AddFromHereUp(node, 1, all);
    }
    unplaced = all;
  }

  void Place(uint32_t variable) { AddFromHereUp(variable, -1, unplaced); }

  std::vector<double> all, unplaced;

 private:
  void AddFromHereUp(uint32_t variable, double amount, std::vector<double>& counts) {
    ++walk_;
    for (open_ = {variable}; !open_.empty();) {
      const uint32_t node = open_.back();
      open_.pop_back();
      counts[node] += amount;
      for (const uint32_t parent : parents_[node]) {
        if (std::exchange(seen_by_[parent], walk_) != walk_) open_.push_back(parent);
      }
    }
  }

  InputLists parents_;
  std::vector<size_t> seen_by_;
  size_t walk_ = 0;
  Order open_;
};

// Depth first, but each next input is picked by key(node, unplaced, all) with the counts of that
// moment. Gates that share much with those just done can then follow them at once, after which the
// diagram may forget what they share.
template <class Key>
Order NearestInputFirst(const InputLists& inputs, const std::vector<double>& weights,
                        const Key& key) {
  size_t input_count = 0;
  for (const std::vector<uint32_t>& own : inputs) input_count += own.size();
  // At worst, each node has to look at every input.
  constexpr size_t kMostSteps = 200'000'000;
  if (inputs.size() * input_count > kMostSteps) {
    const auto at_first = [&](uint32_t node) { return key(node, weights[node], weights[node]); };
    return Variables(inputs, DepthFirst(inputs, at_first));
  }

  VariableCounts counts(inputs);
  const auto now = [&](uint32_t node) {
    return key(node, counts.unplaced[node], counts.all[node]);
  };
  Order order, path = {static_cast<uint32_t>(inputs.size() - 1)};
  while (!path.empty()) {
    const uint32_t node = path.back();
    if (inputs[node].empty()) {
      order.push_back(node);
      counts.Place(node);
    }
    std::optional<uint32_t> next;
    for (const uint32_t input : inputs[node]) {
      if (counts.unplaced[input] > 0 && (!next || now(input) < now(*next))) next = input;
    }
    if (next) {
      path.push_back(*next);
    } else {
      path.pop_back();
    }
  }
  return order;
}

// Minato, Ishiura and Yajima (1990): the root's weight is shared out downwards, the heaviest
// variable is taken out, and the weights are shared out anew.
Order HeaviestFirst(const InputLists& inputs) {
  std::vector<uint8_t> gone(inputs.size());
  std::vector<uint32_t> left(inputs.size());
  std::vector<double> weights(inputs.size());
  Order order, variables(inputs.size());
  std::iota(variables.begin(), variables.end(), 0);
  variables = Variables(inputs, variables);
  // Several at a time in a large tree, to keep the work near linear.
  const size_t at_once = 1 + variables.size() / 1000;
  while (!variables.empty()) {
    for (size_t node = 0; node < inputs.size(); ++node) {
      if (inputs[node].empty()) continue;
      left[node] = 0;
      for (const uint32_t input : inputs[node]) left[node] += 1 - gone[input];
      gone[node] = left[node] == 0;
    }
    std::ranges::fill(weights, 0);
    weights.back() = 1;
    for (size_t node = inputs.size(); node-- > 0;) {
      if (left[node] == 0) continue;
      const double share = weights[node] / left[node];
      for (const uint32_t input : inputs[node]) weights[input] += share;
    }
    for (size_t i = 0; i < at_once && !variables.empty(); ++i) {
      const auto heaviest =
          std::ranges::max_element(variables, std::less(), [&](uint32_t v) { return weights[v]; });
      gone[*heaviest] = 1;
      order.push_back(*heaviest);
      variables.erase(heaviest);
    }
  }
  return order;
}

// FORCE (Aloul, Markov and Sakallah 2003): each node moves to the centre of its gates' centres.
Order Attracted(const InputLists& inputs, Order order) {
  constexpr int kRounds = 30;
  std::vector<double> place(inputs.size()), pull(inputs.size());
  const std::vector<double> parents = ParentCounts(inputs);
  for (int round = 0; round < kRounds; ++round) {
    for (uint32_t i = 0; i < order.size(); ++i) place[order[i]] = i;
    std::ranges::fill(pull, 0);
    for (size_t node = 0; node < inputs.size(); ++node) {
      if (inputs[node].empty()) continue;
      double centre = place[node];
      for (const uint32_t input : inputs[node]) centre += place[input];
      centre /= static_cast<double>(inputs[node].size() + 1);
      pull[node] += centre;
      for (const uint32_t input : inputs[node]) pull[input] += centre;
    }
    for (size_t node = 0; node < inputs.size(); ++node)
      pull[node] /= parents[node] + (inputs[node].empty() ? 0 : 1);
    std::ranges::stable_sort(order, std::less(), [&](uint32_t node) { return pull[node]; });
  }
  return order;
}

// After Fujii, Ootomo and Hori (1993). A gate's new variables do not go to the end, but right
// behind the last variable under its other inputs. So the parts of a train follow its supports,
// which then need not be remembered for long. `nodes` has each after its inputs.
Order Interleaved(const InputLists& inputs, const Order& nodes) {
  // Each insertion moves all later variables.
  constexpr size_t kMostNodes = 50'000;
  if (nodes.size() > kMostNodes || nodes.size() == 1) return Variables(inputs, nodes);

  constexpr uint32_t kNone = UINT32_MAX;
  const std::vector<double> parents = ParentCounts(inputs);
  Order order;
  // The last variable under each node that is placed, and the place of each variable.
  std::vector<uint32_t> last_under(inputs.size(), kNone), places(inputs.size());
  size_t end_of_last_gate = 0;
  for (const uint32_t gate : nodes) {
    if (inputs[gate].empty()) continue;
    size_t end = 0;
    for (const uint32_t input : inputs[gate]) {
      if (last_under[input] != kNone) end = std::max<size_t>(end, places[last_under[input]] + 1);
    }
    if (end == 0) end = end_of_last_gate;

    Order fresh;
    for (const uint32_t input : inputs[gate]) {
      if (last_under[input] == kNone) fresh.push_back(last_under[input] = input);
    }
    std::ranges::stable_sort(fresh, std::greater(), [&](uint32_t node) { return parents[node]; });
    order.insert(order.begin() + static_cast<ptrdiff_t>(end), fresh.begin(), fresh.end());
    for (size_t place = end; !fresh.empty() && place < order.size(); ++place)
      places[order[place]] = static_cast<uint32_t>(place);
    end_of_last_gate = end + fresh.size();
    last_under[gate] = order[end_of_last_gate - 1];
  }
  return order;
}

}  // namespace

std::vector<uint32_t> VariableOrder(const InputLists& inputs, size_t which) {
  const std::vector<double> weights = Weights(inputs), parents = ParentCounts(inputs);
  const auto by = [&](const auto& key) { return Variables(inputs, DepthFirst(inputs, key)); };
  const auto heavy = [&](uint32_t node) { return -weights[node]; };
  const auto light = [&](uint32_t node) { return weights[node]; };
  switch (which) {
    case 0:
      // A gate's own leaves, then its largest inputs.
      return by([&](uint32_t node) {
        return std::pair(!inputs[node].empty() || parents[node] > 1, -weights[node]);
      });
    case 1:
      return HeaviestFirst(inputs);
    case 2:
      // The input that needs the fewest new variables.
      return NearestInputFirst(inputs, weights,
                               [&](uint32_t node, double unplaced, double /*all*/) {
                                 return std::pair(unplaced, -parents[node]);
                               });
    case 3:
      // The input that has the least share of new variables, or else the largest.
      return NearestInputFirst(inputs, weights, [](uint32_t /*node*/, double unplaced, double all) {
        return std::pair(unplaced / all, -all);
      });
    case 4:
      return by([](uint32_t) { return 0; });
    case 5:
      return Interleaved(inputs, DepthFirst(inputs, heavy));
    case 6:
      return Interleaved(inputs, DepthFirst(inputs, light));
    default:
      Order order = Variables(inputs, Attracted(inputs, DepthFirst(inputs, heavy)));
      if (which == 7) std::ranges::reverse(order);
      return order;
  }
}

}  // namespace steelyard::numerics
