#include "plugins/fault_tree/math/cluster_graph.h"

#include <algorithm>
#include <map>
#include <utility>

#include "plugins/fault_tree/math/couplings.h"

namespace steelyard::numerics::fault_trees {
namespace {

// Equal for the places of a gate whose inputs may be exchanged.
uint64_t RoleOfInput(const Element& reader, size_t place) {
  switch (reader.kind) {
    case Element::kVote:
    case Element::kXor:
    case Element::kMutex:
    case Element::kInspection:
      return 0;
    case Element::kPor:
    case Element::kDependency:
      return place == 0 ? 0 : 1;
    default:
      return place;
  }
}

std::vector<uint32_t> ColoursOfElements(const Cluster& cluster, const Lives& lives,
                                        const InputLists& twins, Pins pins) {
  const Tree& tree = cluster.tree;
  const std::vector<uint32_t> uses = CountUses(tree, cluster.outputs);
  std::vector<size_t> ranks(tree.size());
  for (const std::vector<uint32_t>& set : twins) {
    for (size_t rank = 0; rank < set.size(); ++rank) ranks[set[rank]] = rank;
  }

  const auto likeness = [&](uint32_t index) {
    const Element& element = tree[index];
    const Life& life = lives[index];
    const bool is_output = std::ranges::count(cluster.outputs, index) > 0;
    // Nothing is gained by exchanging the gates that Flattened has emptied.
    const bool stays =
        (is_output && pins.outputs) || (element.kind == Element::kVote && uses[index] == 0);
    return std::tuple(stays ? index : tree.size(), is_output, ranks[index], element.kind,
                      element.need, element.exclusive, element.chance.yes, element.chance.no,
                      element.interval, element.stages, life.kind, life.chance.no, life.AsPart(),
                      element.module == 0 ? 1 : life.dormancy);
  };
  std::map<decltype(likeness(0)), uint32_t> known;
  std::vector<uint32_t> colours(tree.size());
  for (uint32_t index = 0; index < tree.size(); ++index)
    colours[index] = known.emplace(likeness(index), known.size()).first->second;
  return colours;
}

}  // namespace

ColouredGraph GraphOf(const Cluster& cluster, const Lives& lives, const InputLists& twins,
                      Pins pins) {
  const Tree& tree = cluster.tree;
  ColouredGraph graph{.colours = ColoursOfElements(cluster, lives, twins, pins)};
  std::vector<uint64_t> claims_so_far(tree.size());
  uint32_t last_module = 0;
  for (uint32_t index = 0; index < tree.size(); ++index) {
    const Element& element = tree[index];
    const bool is_ranked = element.kind == Element::kSpare && pins.claim_order;
    for (size_t place = 0; place < element.inputs.size(); ++place) {
      const uint32_t input = element.inputs[place];
      const uint64_t rank = is_ranked ? claims_so_far[input]++ : 0;
      graph.arcs.push_back({index, input, rank << 32 | RoleOfInput(element, place)});
    }
    // An emptied gate would pin its module.
    if (element.module != 0 && element.Sleeps())
      graph.arcs.push_back({tree.size() + element.module, index, 0});
    last_module = std::max(last_module, element.module);
  }
  std::ranges::sort(graph.arcs);

  // Module 0 is unlike the others.
  graph.colours.push_back(tree.size());
  graph.colours.insert(graph.colours.end(), last_module, tree.size() + 1);
  return graph;
}

Cluster Flattened(Cluster cluster) {
  const std::vector<uint32_t> uses = CountUses(cluster.tree, cluster.outputs);
  std::vector<Element>& elements = cluster.tree.elements;
  for (Element& gate : elements) {
    const bool is_or = gate.need == 1;
    const auto is_of_this_kind = [&](const Element& one) {
      return one.kind == Element::kVote && !one.inputs.empty() &&
             one.need == (is_or ? 1 : one.inputs.size());
    };
    if (!is_of_this_kind(gate)) continue;
    for (const uint32_t input : std::exchange(gate.inputs, {})) {
      if (uses[input] == 1 && is_of_this_kind(elements[input])) {
        std::ranges::copy(std::exchange(elements[input].inputs, {}),
                          std::back_inserter(gate.inputs));
      } else {
        gate.inputs.push_back(input);
      }
    }
    if (!is_or) gate.need = static_cast<uint32_t>(gate.inputs.size());
  }
  return cluster;
}

}  // namespace steelyard::numerics::fault_trees
