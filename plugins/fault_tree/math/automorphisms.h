// The automorphisms of a directed graph without cycles: the renumberings of its vertices that keep
// every colour and every labelled arc.
//
// They are found by individualisation and refinement (McKay, "Practical graph isomorphism", 1981).
// Each vertex gets a hash of all around it. Where hashes tie, one vertex is singled out and the
// hashes are made anew, until all differ. Those vertices are the base. Singling out another of the
// same hash suggests a renumbering. Hashes only suggest: each renumbering is then checked arc by
// arc.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_MATH_AUTOMORPHISMS_H_
#define STEELYARD_PLUGINS_FAULT_TREE_MATH_AUTOMORPHISMS_H_

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

namespace steelyard::numerics::fault_trees {

struct ColouredGraph {
  struct Arc {
    auto operator<=>(const Arc&) const = default;

    // `from` is less than `to`.
    uint32_t to, from;
    uint64_t label;
  };

  std::vector<uint32_t> colours;
  // In ascending order. One may come several times.
  std::vector<Arc> arcs;
};

// Add to each vertex's hash those of all that lead to it, or of all that it leads to. The sums do
// not depend on how the vertices are numbered.
void HashUpwards(std::span<const ColouredGraph::Arc> arcs, std::span<uint64_t> hashes);
void HashDownwards(std::span<const ColouredGraph::Arc> arcs, std::span<uint64_t> hashes);

// The vertices that it moves, in ascending order, each with its image.
using Renumbering = std::vector<std::pair<uint32_t, uint32_t>>;

uint32_t ImageOf(const Renumbering& renumbering, uint32_t vertex);

// A stabiliser chain: each automorphism is a product of at most one move from each level.
struct Automorphisms {
  struct Level {
    // A vertex of the base, and then all that must stay in place once it and the earlier ones do.
    std::vector<uint32_t> settled;
    // One for each other place that it can take while the earlier ones stay.
    std::vector<Renumbering> moves;
  };

  std::vector<Level> levels;
  // All moves are products of these.
  std::vector<Renumbering> generators;
  // Equal for vertices that an automorphism exchanges.
  std::vector<uint64_t> hashes;
};

// After about a second of work, which is counted and not timed, it returns those found so far.
Automorphisms FindAutomorphisms(const ColouredGraph& graph);

}  // namespace steelyard::numerics::fault_trees

#endif  // STEELYARD_PLUGINS_FAULT_TREE_MATH_AUTOMORPHISMS_H_
