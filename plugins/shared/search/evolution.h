// The two evolutionary searches. Each runs until its explorer is done; the result is its front.
#ifndef STEELYARD_PLUGINS_SHARED_SEARCH_EVOLUTION_H_
#define STEELYARD_PLUGINS_SHARED_SEARCH_EVOLUTION_H_

#include "plugins/shared/search/breeding.h"

namespace steelyard::search {

// For one objective: a genetic algorithm that puts feasibility first, with local search on its best
// whenever it stalls, and then a restart.
void RunMemetic(Explorer& explorer, Breeder& breeder);

// NSGA-II with constraint domination (Deb, Pratap, Agarwal and Meyarivan 2002).
void RunNsga2(Explorer& explorer, Breeder& breeder);

// For one objective. Returns a design that no change of one decision improves, nor any of the
// changes of two that look most promising.
Explorer::Id LocalSearch(Explorer& explorer, Explorer::Id start, numerics::RandomStream& random);

// Less violation first, then the lower objective, then more room under the constraints.
bool IsBetter(const Problem& problem, Values a, Values b);

// Hands the front to the host. Having seen every design is a proof.
inline SearchOutcome Conclude(const Explorer& explorer, const Search& search) {
  KeepAll(explorer.front(), search);
  return {.proved = explorer.SawAll()};
}

}  // namespace steelyard::search

#endif  // STEELYARD_PLUGINS_SHARED_SEARCH_EVOLUTION_H_
