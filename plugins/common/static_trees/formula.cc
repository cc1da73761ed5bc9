#include "plugins/common/static_trees/formula.h"

#include <algorithm>
#include <bit>
#include <unordered_set>

#include "plugins/common/diagrams/hashing.h"

namespace steelyard::numerics {
namespace {

// The order of the inputs does not count, here and in the next function.
uint64_t HashOfNode(const Formula::Node& node) {
  uint64_t sum = HashOf(node.kind, node.number);
  for (const Formula::Literal input : node.inputs) sum += HashOf(input, 0, 1);
  return sum;
}

bool AreEqual(const Formula::Node& a, const Formula::Node& b) {
  if (a.kind != b.kind || a.number != b.number) return false;
  if (a.inputs == b.inputs) return true;
  std::vector<Formula::Literal> of_a = a.inputs, of_b = b.inputs;
  std::ranges::sort(of_a);
  std::ranges::sort(of_b);
  return of_a == of_b;
}

// Whether no input is a constant, and no two are the same node. Most ANDs are like that.
bool AreDistinctNodes(const std::vector<Formula::Literal>& inputs) {
  // Beyond this, comparing each with each would be slow.
  constexpr size_t kMostCompared = 64;
  if (inputs.size() > kMostCompared) return false;
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (inputs[i] / 2 == 0) return false;
    for (size_t j = 0; j < i; ++j) {
      if (inputs[i] / 2 == inputs[j] / 2) return false;
    }
  }
  return true;
}

}  // namespace

Formula::Literal Formula::Shared(Node node) {
  if (slots_.size() <= 2 * nodes_.size()) GrowSlots();
  const uint64_t hash = HashOfNode(node);
  size_t at = HomeOf(hash, slots_.size());
  for (; slots_[at] != 0; at = (at + 1) & (slots_.size() - 1)) {
    if (hashes_[slots_[at]] == hash && AreEqual(nodes_[slots_[at]], node)) return 2 * slots_[at];
  }
  slots_[at] = size();
  hashes_.push_back(hash);
  nodes_.push_back(std::move(node));
  return 2 * slots_[at];
}

void Formula::GrowSlots() {
  slots_.assign(std::bit_ceil(8 * nodes_.size()), 0);
  for (uint32_t index = 1; index < size(); ++index) {
    if (nodes_[index].kind == Node::kList) continue;
    size_t at = HomeOf(hashes_[index], slots_.size());
    while (slots_[at] != 0) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = index;
  }
}

Formula::Literal Formula::And(const std::vector<Literal>& inputs) {
  if (inputs.size() > 1 && AreDistinctNodes(inputs)) return Shared({Node::kAnd, 0, inputs});

  std::unordered_set<Literal> seen = {kTrue};
  std::vector<Literal> kept;
  for (const Literal input : inputs) {
    if (seen.contains(input ^ 1)) return kFalse;
    if (seen.insert(input).second) kept.push_back(input);
  }
  if (kept.size() <= 1) return kept.empty() ? kTrue : kept[0];
  return Shared({Node::kAnd, 0, std::move(kept)});
}

Formula::Literal Formula::Or(std::vector<Literal> inputs) {
  for (Literal& input : inputs) input ^= 1;
  return And(inputs) ^ 1;
}

Formula::Literal Formula::AtLeast(size_t need, std::vector<Literal> inputs) {
  need -= std::min(need, std::erase(inputs, kTrue));
  std::erase(inputs, kFalse);
  if (need == 0 || need > inputs.size()) return need == 0 ? kTrue : kFalse;
  if (need == 1) return Or(std::move(inputs));
  if (need == inputs.size()) return And(inputs);
  return Shared({Node::kAtLeast, static_cast<uint32_t>(need), std::move(inputs)});
}

Formula::Literal Formula::Xor(Literal a, Literal b) {
  if (a / 2 == 0 || b / 2 == 0 || a / 2 == b / 2) return a ^ b ^ 1;
  return Shared({Node::kXor, 0, {a & ~1U, b & ~1U}}) ^ ((a ^ b) & 1);
}

Formula::Literal Formula::List(std::vector<Literal> inputs) {
  // Not shared, since the order of its inputs matters.
  nodes_.push_back({Node::kList, 0, std::move(inputs)});
  hashes_.push_back(0);
  return 2 * (size() - 1);
}

Formula::Literal Formula::Like(const Node& node, const std::vector<Literal>& inputs) {
  switch (node.kind) {
    case Node::kLeaf:
      return Leaf(node.number);
    case Node::kAnd:
      return And(inputs);
    case Node::kAtLeast:
      return AtLeast(node.number, inputs);
    case Node::kXor:
      return Xor(inputs[0], inputs[1]);
    case Node::kList:
      return List(inputs);
    default:
      return kTrue;
  }
}

InputLists Formula::Inputs() const {
  InputLists lists(size());
  for (uint32_t index = 0; index < size(); ++index) {
    lists[index].reserve(nodes_[index].inputs.size());
    for (const Literal input : nodes_[index].inputs) lists[index].push_back(input / 2);
  }
  return lists;
}

}  // namespace steelyard::numerics
