// PROMETHEE II (Brans and Vincke 1985), one column at a time.
#ifndef STEELYARD_FRAMEWORK_RANKING_PROMETHEE_H_
#define STEELYARD_FRAMEWORK_RANKING_PROMETHEE_H_

#include "framework/ranking/decision_matrix.h"

namespace steelyard::ranking {

// Each row's net flow, in O(n log n). The preference for an advantage rises in a line from 0 at
// column.indifference to 1 at column.preference, or in a step if the two are equal.
std::vector<double> NetFlows(const Column& column);

}  // namespace steelyard::ranking

#endif  // STEELYARD_FRAMEWORK_RANKING_PROMETHEE_H_
