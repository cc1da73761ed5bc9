#include "plugins/fault_tree/math/couplings.h"

#include <algorithm>

namespace steelyard::numerics::fault_trees {

std::vector<uint32_t> CountUses(const Tree& tree, const std::vector<uint32_t>& outputs) {
  std::vector<uint32_t> uses(tree.size());
  for (const Element& element : tree.elements) {
    for (const uint32_t input : element.inputs) ++uses[input];
  }
  for (const uint32_t output : outputs) ++uses[output];
  return uses;
}

std::vector<uint32_t> Spread(const InputLists& edges, std::vector<uint32_t> open,
                             std::vector<bool>& marks) {
  std::vector<uint32_t> reached;
  while (!open.empty()) {
    const uint32_t node = open.back();
    open.pop_back();
    if (marks[node]) continue;
    marks[node] = true;
    reached.push_back(node);
    open.insert(open.end(), edges[node].begin(), edges[node].end());
  }
  return reached;
}

Couplings::Couplings(const Tree& tree)
    : dependencies(tree.size()),
      restrictions(tree.size()),
      claimants(tree.size()),
      heads(1),
      causes(tree.Inputs()) {
  std::vector<bool> marks(tree.size());
  InputLists inspections(tree.size());
  for (uint32_t index = 0; index < tree.size(); ++index) {
    const Element& element = tree[index];
    if (element.module >= heads.size()) heads.resize(element.module + 1, UINT32_MAX);
    if (element.kind == Element::kDependency) {
      causes[index].resize(1);
      for (size_t i = 1; i < element.inputs.size(); ++i)
        dependencies[element.inputs[i]].push_back(index);
    } else if (element.IsRestriction()) {
      for (const uint32_t below : Spread(causes, element.inputs, marks)) {
        marks[below] = false;
        if (tree[below].kind == Element::kEvent) restrictions[below].push_back(index);
      }
    } else if (element.kind == Element::kInspection) {
      for (const uint32_t event : element.inputs) inspections[event].push_back(index);
    } else if (element.kind == Element::kSpare) {
      for (const uint32_t input : element.inputs) claimants[input].push_back(index);
    }
  }
  for (uint32_t index = 0; index < tree.size(); ++index) {
    if (!claimants[index].empty()) heads[tree[index].module] = index;
  }

  for (uint32_t index = 0; index < tree.size(); ++index) {
    const Element& element = tree[index];
    const auto add = [&](const std::vector<uint32_t>& more) {
      causes[index].insert(causes[index].end(), more.begin(), more.end());
    };
    add(dependencies[index]);
    add(restrictions[index]);
    add(inspections[index]);
    if (element.kind == Element::kSpare) {
      for (const uint32_t input : element.inputs) add(claimants[input]);
    }
    if (element.module != 0 && element.Sleeps()) add(claimants[heads[element.module]]);
  }
}

}  // namespace steelyard::numerics::fault_trees
