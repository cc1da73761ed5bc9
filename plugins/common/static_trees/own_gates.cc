#include "plugins/common/static_trees/own_gates.h"

#include <set>

namespace steelyard::numerics {

Formula OwnGates(const Formula& whole, uint32_t root, const InnerModules& inner) {
  Formula own;
  std::set<uint32_t> reached;
  std::unordered_map<uint32_t, Formula::Literal> moved;
  for (std::vector<uint32_t> open = {root}; !open.empty();) {
    const uint32_t node = open.back();
    open.pop_back();
    if (const auto found = inner.find(node); found != inner.end()) {
      moved[node] = own.Leaf(found->second / 2) ^ (found->second & 1);
    } else if (reached.insert(node).second) {
      for (const Formula::Literal input : whole[node].inputs) open.push_back(input / 2);
    }
  }
  for (const uint32_t node : reached) {
    std::vector<Formula::Literal> inputs = whole[node].inputs;
    for (Formula::Literal& input : inputs) input = moved[input / 2] ^ (input & 1);
    moved[node] = own.Like(whole[node], inputs);
  }
  own.root = moved[root];
  return own;
}

}  // namespace steelyard::numerics
