// How much each column counts.
#ifndef STEELYARD_FRAMEWORK_RANKING_WEIGHTS_H_
#define STEELYARD_FRAMEWORK_RANKING_WEIGHTS_H_

#include "framework/ranking/decision_matrix.h"

namespace steelyard::ranking {

// Weights that sum to 1, priorities included. options.weighting is not kDefault.
std::vector<double> Weigh(const DecisionMatrix& matrix, const Options& options,
                          std::vector<std::string>& warnings);

}  // namespace steelyard::ranking

#endif  // STEELYARD_FRAMEWORK_RANKING_WEIGHTS_H_
