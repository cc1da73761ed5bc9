// The Markov chain of a cluster whose lives are all constant or Erlang.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_EXPLORATION_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_EXPLORATION_H_

#include "plugins/common/markov/acyclic_chain.h"
#include "plugins/fault_tree/math/cluster_graph.h"
#include "plugins/fault_tree/math/machine.h"

namespace steelyard::numerics::fault_trees {

struct ClusterChain {
  AcyclicChain chain;
  // The outputs that have failed at each label. With one output, label 1 is its failure.
  std::vector<uint64_t> patterns;
  size_t states_met = 0;
  bool met_claim_tie = false;
  // For each element, the first that a symmetry of the cluster is known to take it to.
  std::vector<uint32_t> first_alike;
  // If there are any, each pattern also stands for its images: see SharedAmongImages.
  InputLists output_exchanges;
};

// Throws TooLarge past the limit on states.
ClusterChain Explore(const Cluster& cluster, const Lives& lives, const Settings& settings,
                     Pins pins = {});

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_EXPLORATION_H_
