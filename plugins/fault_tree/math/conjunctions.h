// The exact probabilities of many conjunctions of a tree's elements, over designs that differ in
// the lives of some events. A path of an event tree is such a conjunction, and so is a single gate.
//
// 1. Events of probability 0 or 1 that no upgrade changes are switches. They become constants,
//    which takes whole subtrees and whole paths out of the formula.
// 2. All conjunctions go into one decision diagram, with a root for each. Gates that they share are
//    built once, as are the conjunctions of their common beginnings, and one pass evaluates all.
// 3. A diagram needs independent variables, which the outputs of one dynamic cluster are not. So
//    the cluster's patterns of outputs are put in a row, with the probabilities p_1 ... p_m.
//    Pattern i gets a variable with the chance p_i / (p_i + ... + p_m), and holds if that is the
//    first variable to be true.
// 4. Each figure is taken at one time, or is the mean over the mission: a weighted sum of its
//    values at the points of mission_quadrature.h. All designs share the points.
// 5. Past the node limit, a figure at one time is a proven interval instead (interval_logic.h).
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_CONJUNCTIONS_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_CONJUNCTIONS_H_

#include <atomic>

#include "plugins/common/static_trees/interval_logic.h"
#include "plugins/fault_tree/math/designs.h"
#include "plugins/fault_tree/math/importance.h"

namespace steelyard::numerics::fault_trees {

struct ConjunctionSettings : Settings {
  // The mean from 0 to the time, in place of the value there. It is that value if the time is 0 or
  // infinite.
  bool average = false;
  // An optimization that changes no probability.
  bool folding = true;
  // When intervals stand in for the diagram. They never do for an average.
  enum Intervals { kNever, kPastNodeLimit, kAlways } intervals = kNever;
};

// Compiles once. Its functions are safe from many threads, and those that take choices throw
// Refusal if a dynamic cluster has no one exact value in that design.
class Conjunctions {
 public:
  using Choices = std::span<const uint32_t>;

  // `conjunctions` has at least one list of elements; an empty list is certain. `lives` and
  // `upgrades` outlive this. Throws Refusal, and TooLarge past the node limit unless it takes
  // intervals. It shares the diagram of `earlier` if the logic turns out the same, as it mostly
  // does where only numbers differ.
  Conjunctions(const Tree& tree, const Lives& lives, const std::vector<Upgrade>& upgrades,
               double time, const InputLists& conjunctions, ConjunctionSettings settings,
               const Conjunctions* earlier = nullptr);
  Conjunctions(const Conjunctions&) = delete;
  Conjunctions& operator=(const Conjunctions&) = delete;

  // One for each conjunction. Without a diagram, it is the middle of its interval.
  std::vector<double> Probabilities(Choices choices) const;

  struct Bounds {
    std::vector<double> lower;
    std::vector<double> upper;
  };
  // Proven intervals for those. With a diagram, both ends are the same.
  Bounds Intervals(Choices choices) const;
  // Bounds over all designs with these options for each upgrade.
  Bounds Bound(const InputLists& allowed) const;

  // For the sum over the conjunctions of weight times probability, which must be above 0. It has
  // the static events that bear on the sum and are no switches, by falling Fussell-Vesely measure.
  // It needs the diagram.
  std::vector<Importance> ImportanceFor(std::span<const double> weights, Choices choices) const;

  // The logic of "one of these conjunctions holds" by itself, to find its cut sets. Throws
  // TooLarge.
  StaticLogic LogicOfAny(const std::vector<uint32_t>& conjunctions) const;
  // The chance of each leaf of that logic, or its own mean.
  std::vector<Chance> LeafChances(Choices choices) const;
  // What the leaves stand for. If any are missing here, they are those of step 3 above.
  const std::vector<Decomposition::Leaf>& leaves() const { return parts_.leaves; }
  bool has_pattern_leaves() const { return leaf_count_ > parts_.leaves.size(); }

  bool has_diagram() const { return logic_ != nullptr; }
  size_t switch_count() const { return switch_count_; }
  bool has_clusters() const { return !parts_.clusters.empty(); }
  // An event that is tested, or jumps with time in another way, in some design.
  std::optional<uint32_t> FirstTested() const;
  // In any design so far: that two gates can need one spare at the same instant.
  bool met_claim_tie() const { return met_claim_tie_; }
  size_t node_count() const { return logic_->node_count(); }

 private:
  // Leaves whose chances are found together: a static event, or a cluster.
  struct Source {
    std::vector<uint32_t> leaves;
    const Cluster* cluster = nullptr;
    // Those that reach it.
    std::vector<uint32_t> upgrades;
  };

  // The chances of a source's leaves in one design: those of the first instant, and so on.
  using Course = std::vector<Chance>;

  // Points in time, whose weights add up to 1.
  struct Instants {
    std::vector<double> times, weights;
    // For each: the leaves and the inner modules that no upgrade reaches.
    std::vector<StaticLogic::Values> fixed;
    // By a source's first leaf and the options of its upgrades.
    SharedCache<std::vector<uint32_t>, Course> courses{8'000'000};
  };

  // These two add sources, and set the literal that stands for each leaf of the decomposition.
  void AddStaticLeaves(const Tree& tree, std::vector<Formula::Literal>& literals);
  void AddCluster(const Cluster& cluster, std::vector<Formula::Literal>& literals);
  void MakeLogic(const Conjunctions* earlier);
  void SplitModules();
  // Throws TooLarge if their values would take too much memory.
  std::unique_ptr<const Instants> MakeInstants(std::vector<double> times,
                                               std::vector<double> weights) const;
  void SpreadInstants();
  std::vector<double> Roughness(const std::vector<double>& times, Choices choices,
                                const std::vector<double>& means) const;

  std::vector<const Life*> AllLivesOf(uint32_t event) const;
  const Life& LifeIn(Choices choices, uint32_t event) const;
  Course SolveCourse(const Source& source, Choices choices, const std::vector<double>& times) const;
  std::shared_ptr<const Course> CourseOf(const Source& source, Choices choices,
                                         const Instants& instants) const;
  // In the order of a course.
  std::vector<ChanceRange> RangesOf(const Source& source, const InputLists& allowed) const;
  // Calls visit(weight, values) for each, with all modules but the last evaluated.
  template <class Visit>
  void ForEachInstant(const Instants& instants, Choices choices, const Visit& visit) const;

  const Lives& lives_;
  const std::vector<Upgrade>& upgrades_;
  double time_;
  ConjunctionSettings settings_;
  // For each event that varies, its upgrade and its place there.
  std::map<uint32_t, std::pair<uint32_t, size_t>> places_;

  Decomposition parts_;
  ClusterSolver clusters_;
  mutable std::atomic<bool> met_claim_tie_ = false;
  // Its root lists the conjunctions.
  Formula formula_;
  uint32_t leaf_count_ = 0;
  size_t switch_count_ = 0;
  // It has one of these two.
  std::shared_ptr<const StaticLogic> logic_;
  std::shared_ptr<const IntervalLogic> interval_logic_;
  // By design.
  SharedCache<std::vector<uint32_t>, Bounds> known_intervals_{4'000'000};

  // By leaf, for those that are the same at all times and in all designs. The others have a source.
  std::vector<Chance> constants_;
  // Without and with an upgrade that reaches them. The last module is in neither list.
  std::vector<Source> fixed_sources_, changing_sources_;
  std::vector<uint32_t> fixed_modules_, changing_modules_;
  std::unique_ptr<const Instants> instants_;
};

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_CONJUNCTIONS_H_
