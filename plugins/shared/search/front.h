// A Pareto front in the terms of a search.
#ifndef STEELYARD_PLUGINS_SHARED_SEARCH_FRONT_H_
#define STEELYARD_PLUGINS_SHARED_SEARCH_FRONT_H_

#include "plugins/numerics/search/pareto_front.h"
#include "steelyard/optimizer.h"

namespace steelyard::search {

inline numerics::ParetoFront NewFront(const Problem& problem) {
  return {problem.objective_count(), SY_TIE_TOLERANCE};
}

// Offers the feasible ones of some evaluated scenarios.
inline void OfferFeasible(const Problem& problem, Choices choices,
                          const std::vector<double>& values, numerics::ParetoFront& front) {
  const size_t width = problem.space().decision_count();
  for (size_t row = 0; row < values.size() / problem.value_count(); ++row) {
    const Values own = problem.Row(values, row);
    if (problem.Violation(own) == 0)
      front.Offer(problem.Objectives(own), choices.subspan(row * width, width));
  }
}

inline void KeepAll(const numerics::ParetoFront& front, const Search& search) {
  for (size_t i = 0; i < front.size(); ++i) search.Keep(front.choices(i));
}

// The time that evaluating every scenario would take on one core.
inline double SecondsForAll(const Problem& problem) {
  constexpr double kHostSeconds = 5e-8;
  return problem.space().ScenarioCount() * (problem.seconds_per_scenario() + kHostSeconds);
}

}  // namespace steelyard::search

#endif  // STEELYARD_PLUGINS_SHARED_SEARCH_FRONT_H_
