// A Boolean formula in which equal parts are shared and constants are folded as it is built.
#ifndef STEELYARD_PLUGINS_COMMON_STATIC_TREES_FORMULA_H_
#define STEELYARD_PLUGINS_COMMON_STATIC_TREES_FORMULA_H_

#include <map>

#include "plugins/common/graphs/graph_order.h"

namespace steelyard::numerics {

class Formula {
 public:
  // A node's index times two, plus one for its negation. An OR is a negated AND of negations.
  using Literal = uint32_t;
  static constexpr Literal kTrue = 0;
  static constexpr Literal kFalse = 1;

  struct Node {
    enum Kind : uint8_t { kConstant, kLeaf, kAnd, kAtLeast, kXor, kList };
    Kind kind = kConstant;
    // A leaf's number, or how many inputs kAtLeast needs.
    uint32_t number = 0;
    // In the order in which they were written, which is often a good order of variables.
    std::vector<Literal> inputs;
  };

  Literal Leaf(uint32_t number) { return Shared({Node::kLeaf, number}); }
  Literal And(const std::vector<Literal>& inputs);
  Literal Or(std::vector<Literal> inputs);
  Literal AtLeast(size_t need, std::vector<Literal> inputs);
  Literal Xor(Literal a, Literal b);
  // Only as the root: it has no value of its own, and asks for that of each of its inputs.
  Literal List(std::vector<Literal> inputs);
  // A node of another formula, with these inputs in place of its own.
  Literal Like(const Node& node, const std::vector<Literal>& inputs);

  // Each node comes after its inputs.
  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  const Node& operator[](size_t index) const { return nodes_[index]; }
  InputLists Inputs() const;

  Literal root = kFalse;

 private:
  Literal Shared(Node node);
  void GrowSlots();

  std::vector<Node> nodes_{1};
  // Finds an equal node. Open addressing: a slot holds an index, or 0 if it is empty.
  std::vector<uint32_t> slots_;
  // By index.
  std::vector<uint64_t> hashes_{0};
};

// The same function, in a form with more modules and a smaller diagram.
Formula Rewritten(Formula formula);

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_STATIC_TREES_FORMULA_H_
