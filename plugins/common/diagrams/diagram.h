// One Boolean function, or several that share their nodes, frozen for evaluation from many threads.
#ifndef STEELYARD_PLUGINS_COMMON_DIAGRAMS_DIAGRAM_H_
#define STEELYARD_PLUGINS_COMMON_DIAGRAMS_DIAGRAM_H_

#include "plugins/common/diagrams/bdd.h"
#include "plugins/common/probability/chance.h"

namespace steelyard::numerics {

// A chance that is only known to lie between two.
struct ChanceRange {
  Chance least;
  Chance most;
};

inline bool IsExact(const ChanceRange& range) {
  return range.least.yes == range.most.yes && range.least.no == range.most.no;
}
inline Chance MiddleOf(const ChanceRange& range) {
  return {(range.least.yes + range.most.yes) / 2, (range.least.no + range.most.no) / 2};
}

// `chances` always has one entry for each level: independent variables.
class Diagram {
 public:
  struct Node {
    uint32_t level;
    Bdd::Edge low;
    Bdd::Edge high;
  };

  Diagram(const Bdd& bdd, Bdd::Edge root) : Diagram(bdd, std::vector{root}) {}
  // What speaks of "the function" below means the first of them. There is at least one.
  Diagram(const Bdd& bdd, std::vector<Bdd::Edge> roots);
  // From nodes in the order of nodes(), all of which the roots need.
  Diagram(std::vector<Node> nodes, std::vector<Bdd::Edge> roots)
      : nodes_(std::move(nodes)), roots_(std::move(roots)) {}

  size_t size() const { return nodes_.size(); }
  // Children first; the terminal is node 0.
  const std::vector<Node>& nodes() const { return nodes_; }
  Bdd::Edge root() const { return roots_[0]; }

  Chance Probability(std::span<const Chance> chances) const;
  // Of each root, in one pass over the nodes.
  std::vector<double> Probabilities(std::span<const Chance> chances) const;

  // For each root, a range that holds its probability whatever the chances within their ranges. A
  // node's value is linear in its variable's chance, so it is least and greatest at the ends. Each
  // node picks its own end. That is exact for a monotone function, and safe for any other.
  std::vector<ChanceRange> Ranges(std::span<const ChanceRange> ranges) const;

  // The mean of: the sum of `rewards` over the true variables if the function is true, else 0.
  double ExpectedReward(std::span<const Chance> chances, std::span<const double> rewards) const;

  // For each level, the probability of the function with that variable false and true. Nothing is
  // subtracted, so a 0 is exact and a small value has all its digits.
  struct Conditional {
    double if_false = 0;
    double if_true = 0;
    // if_true - if_false, summed node by node so that the paths which skip the variable drop out.
    double difference = 0;
  };
  std::vector<Conditional> Conditionals(std::span<const Chance> chances) const;
  // The same for the sum over the roots of a weight, which is not negative, times the probability.
  std::vector<Conditional> Conditionals(std::span<const Chance> chances,
                                        std::span<const double> weights) const;

 private:
  // Indexed by edge: each node has the probability of its function and that of its negation.
  void Evaluate(std::span<const Chance> chances, std::vector<double>& values) const;

  std::vector<Node> nodes_;
  std::vector<Bdd::Edge> roots_;
};

}  // namespace steelyard::numerics

#endif  // STEELYARD_PLUGINS_COMMON_DIAGRAMS_DIAGRAM_H_
