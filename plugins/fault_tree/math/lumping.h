// Lumps the states of a cluster that are images of each other under one of its symmetries, such as
// an exchange of two trains, of the rows or columns of a grid, or a turn of a ring.
//
// Such states have the same future as far as the outputs go, so the lumped chain is exact (Kemeny
// and Snell's lumpability). A state is only ever replaced by its image under a proven symmetry.
// Which image is a matter of hashes, which mostly pick the same one for a whole class. Where
// they do not, the chain is larger than it need be, and as exact.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_LUMPING_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_LUMPING_H_

#include <string>

#include "plugins/common/graphs/disjoint_sets.h"
#include "plugins/common/static_trees/static_logic.h"
#include "plugins/fault_tree/math/cluster_graph.h"

namespace steelyard::numerics::fault_trees {

// Holds scratch space, so each thread needs its own.
class Lumping {
 public:
  // One word for each element, and perhaps then one for each spare module.
  using State = std::u16string;

  // The states that have been lumped so far may not be alike after all.
  struct TooFewPins {
    Pins needed;
  };

  // The arguments are those of GraphOf, and outlive it.
  Lumping(const Cluster& cluster, const Lives& lives, const InputLists& twins, Pins pins)
      : cluster_(cluster), lives_(lives), twins_(twins), pins_(pins) {}

  // Tells it how the exploration stands, after every step. It looks for symmetries once the chain
  // is large enough to repay that. Throws TooFewPins.
  //
  // The order of claims is needed only once a tie has been met. A step without one goes the same
  // way in any order of the gates, and so do all its images.
  void Update(size_t states_met, Pins needed);

  // Replaces a state by the one that stands for its class.
  void Normalize(State& state);

  // For each element, the first that a symmetry takes it to. With a state, only some of the
  // symmetries that leave the state as it is count. Valid until the next call.
  const std::vector<uint32_t>& FirstAlike(const State* state = nullptr);

  // For each generator of the symmetries that exchanges outputs, the place that each output takes.
  const InputLists& output_exchanges() const { return output_exchanges_; }

 private:
  struct Level {
    // The vertices that the level settles, and then for each move those that it puts there.
    std::vector<uint32_t> candidates;
    size_t width;
  };

  void FindSymmetries();
  void Apply(const Renumbering& move, State& state);

  const Cluster& cluster_;
  const Lives& lives_;
  const InputLists& twins_;
  Pins pins_;
  bool has_searched_ = false;

  Automorphisms group_;
  std::vector<Level> levels_;
  InputLists output_exchanges_;
  // Those between vertices that can move. The others tell no two images apart.
  std::vector<ColouredGraph::Arc> arcs_;

  std::vector<uint64_t> hashes_;
  std::vector<std::pair<uint64_t, char16_t>> moved_;
  DisjointSets alike_{0};
  std::vector<uint32_t> first_alike_;
};

// Calls explore(pins), and again with more pins if those turn out to be needed.
template <class Exploring>
auto WithNeededPins(Pins pins, const Exploring& explore) {
  while (true) {
    try {
      return explore(pins);
    } catch (const Lumping::TooFewPins& too_few) {
      pins = too_few.needed;
    }
  }
}

// A lumped chain tells only how likely each class of patterns is. Its patterns are equally likely,
// since the start is its own image.
Joint SharedAmongImages(const Joint& lumped, const InputLists& output_exchanges);

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_LUMPING_H_
