// The top event of a static or dynamic fault tree.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_SOLVER_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_SOLVER_H_

#include "plugins/fault_tree/math/cluster_solver.h"

namespace steelyard::numerics::fault_trees {

struct TopEvent {
  // Where the order of dependents matters, the worse extreme.
  Chance chance;
  // The better extreme.
  double least = 0;
  // The standard errors of the two. Each is 0 if and only if its value is exact.
  double error = 0;
  double least_error = 0;
  // It was simulated and never seen, and `chance` is the size of what may have been missed.
  bool unseen = false;
  Ties ties;
  // A proven interval for `chance`. Both ends equal it if it is exact.
  double lower = 0;
  double upper = 1;
};

// Splits the tree into clusters, and throws Refusal if it cannot be solved. That is quick.
Decomposition DecomposeChecked(const Tree& tree, const Lives& lives, Grain grain);

// Compiles once. Its functions are safe from many threads.
class Solver {
 public:
  // `varying` are the events whose lives may differ from `lives` later. Throws Refusal, and
  // TooLarge past the node limit. A caller that has `parts` from DecomposeChecked, at the settings'
  // grain, may hand them over.
  Solver(const Tree& tree, const Lives& lives, const std::vector<uint32_t>& varying,
         Settings settings, std::optional<Decomposition> parts = std::nullopt);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  // One for each time. Without a seed, none if they would have to be simulated.
  std::vector<TopEvent> Curve(const LifeOf& life_of, const std::vector<double>& times,
                              std::optional<uint64_t> seed) const;

  // The steps of that, for callers that change little from one call to the next.
  StaticLogic::Values StaticValues(const LifeOf& life_of, double time) const;
  void SetOutputs(size_t cluster, const Joint& joint, StaticLogic::Values& values) const;
  // One outcome for each cluster. Only `modules` are evaluated, if given. `values` ends up with the
  // worse extreme.
  TopEvent Combine(StaticLogic::Values& values, std::span<const ClusterOutcome* const> outcomes,
                   const std::vector<uint32_t>* modules = nullptr) const;

  const Tree& tree() const { return tree_; }
  const Settings& settings() const { return settings_; }
  const Decomposition& parts() const { return parts_; }
  const StaticLogic& logic() const { return *logic_; }
  const ClusterSolver& clusters() const { return clusters_; }

 private:
  struct Extreme {
    Chance chance;
    double error = 0;
    bool unseen = false;
    double lower = chance.yes;
    double upper = chance.yes;
  };
  // The top under the better or the worse order of dependents.
  Extreme CombineExtreme(bool better, StaticLogic::Values& values,
                         std::span<const ClusterOutcome* const> outcomes,
                         const std::vector<uint32_t>* modules) const;

  Tree tree_;
  Settings settings_;
  Decomposition parts_;
  ClusterSolver clusters_;
  // For each cluster with several outputs, its group in the logic.
  std::map<size_t, size_t> groups_;
  std::optional<StaticLogic> logic_;
};

// The mean time to the top event; where the order of dependents matters, the shorter extreme. The
// tree is coherent and has no life of kind kCurve.
Estimate MeanTimeToFailure(const Solver& solver, const LifeOf& life_of, uint64_t seed, Ties& ties);

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_SOLVER_H_
