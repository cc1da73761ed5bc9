// What other weights would do to the ranking.
#ifndef STEELYARD_FRAMEWORK_RANKING_WEIGHT_SENSITIVITY_H_
#define STEELYARD_FRAMEWORK_RANKING_WEIGHT_SENSITIVITY_H_

#include <optional>

#include "framework/ranking/scorer.h"

namespace steelyard::ranking {

struct WeightInterval {
  double lower = 0;
  double upper = 1;
  // The rows that take over beyond each end.
  std::optional<uint32_t> winner_below;
  std::optional<uint32_t> winner_above;
};

// Where `winner` stays first while one weight moves and the others keep their proportions. Exact
// for an additive method; otherwise by steps of 0.005 and bisection. Another weight must be above
// 0.
WeightInterval StableInterval(const Scorer& scorer, const std::vector<double>& weights,
                              size_t column, uint32_t winner);

// SMAA-2 (Lahdelma and Salminen 2001): shares[row][rank - 1] of the draws, for the first `ranks`
// ranks. Weights are uniform on the simplex over the `drawn` columns, and 0 elsewhere.
std::vector<std::vector<double>> RankAcceptabilities(const Scorer& scorer, size_t column_count,
                                                     const std::vector<size_t>& drawn, size_t ranks,
                                                     size_t draws, uint64_t seed);

}  // namespace steelyard::ranking

#endif  // STEELYARD_FRAMEWORK_RANKING_WEIGHT_SENSITIVITY_H_
