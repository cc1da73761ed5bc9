#include "plugins/common/static_trees/circuit.h"

#include <unordered_map>

#include "plugins/common/static_trees/variable_orders.h"

namespace steelyard::numerics {

Circuit::Circuit(const Formula& formula) : negated(formula.root % 2 == 1) {
  const uint32_t root = formula.root / 2;
  std::vector<uint32_t> moved(formula.size());
  for (const uint32_t old : InputsFirst(formula.Inputs(), {&root, 1}).order) {
    moved[old] = static_cast<uint32_t>(nodes.size());
    Formula::Node& node = nodes.emplace_back(formula[old]);
    inputs.emplace_back();
    last_use.push_back(UINT32_MAX);
    for (Formula::Literal& input : node.inputs) {
      input = 2 * moved[input / 2] + input % 2;
      inputs.back().push_back(input / 2);
      last_use[input / 2] = node.kind == Formula::Node::kList ? UINT32_MAX : moved[old];
    }
  }
}

std::vector<uint32_t> Circuit::LeafOrder(size_t which, const InputLists& blocks) const {
  std::unordered_map<uint32_t, size_t> block_of;
  for (size_t block = 0; block < blocks.size(); ++block) {
    for (const uint32_t leaf : blocks[block]) block_of[leaf] = block;
  }
  std::vector<bool> placed(blocks.size());
  std::vector<uint32_t> leaves;
  for (const uint32_t node : VariableOrder(inputs, which)) {
    if (nodes[node].kind != Formula::Node::kLeaf) continue;
    const auto block = block_of.find(nodes[node].number);
    if (block == block_of.end()) {
      leaves.push_back(nodes[node].number);
    } else if (!placed[block->second]) {
      placed[block->second] = true;
      leaves.insert(leaves.end(), blocks[block->second].begin(), blocks[block->second].end());
    }
  }
  return leaves;
}

std::vector<Formula::Literal> Circuit::Outputs() const {
  if (nodes.back().kind == Formula::Node::kList) return nodes.back().inputs;
  return {static_cast<Formula::Literal>(2 * (nodes.size() - 1) + (negated ? 1 : 0))};
}

size_t Circuit::InputCount() const {
  size_t count = 0;
  for (const std::vector<uint32_t>& own : inputs) count += own.size();
  return count;
}

}  // namespace steelyard::numerics
