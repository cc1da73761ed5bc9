// A cluster as a graph that holds all that its behaviour depends on, and nothing of its numbering.
// So each automorphism of the graph is a symmetry of the cluster's Markov chain.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_CLUSTER_GRAPH_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_CLUSTER_GRAPH_H_

#include "plugins/fault_tree/math/automorphisms.h"
#include "plugins/fault_tree/math/decomposition.h"

namespace steelyard::numerics::fault_trees {

// What a symmetry must keep, besides the logic and the lives.
struct Pins {
  // If two gates want one spare in the same instant, the earlier element gets it.
  bool claim_order = false;
  // Each output stays in its place. Otherwise outputs may be exchanged.
  bool outputs = false;
};

// A vertex for each element, and then one for each spare module. No life ages. Each of `twins`
// keeps its place within its set, since the machines sort those more quickly.
ColouredGraph GraphOf(const Cluster& cluster, const Lives& lives, const InputLists& twins,
                      Pins pins);

// OR(a, OR(b, c)) hides that a is like b. Here an OR or an AND takes over the inputs of a gate of
// its kind that nothing else reads. That gate is left without inputs, so all numbers stay.
Cluster Flattened(Cluster cluster);

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_CLUSTER_GRAPH_H_
