// Sorts rows by their merits.
#ifndef STEELYARD_FRAMEWORK_RANKING_MERIT_ORDER_H_
#define STEELYARD_FRAMEWORK_RANKING_MERIT_ORDER_H_

#include <cstdint>
#include <span>
#include <vector>

namespace steelyard::ranking {

// The rows, with the highest merit first. Equal merits come in no particular order.
std::vector<uint32_t> RowsByMerit(std::span<const double> merits);

}  // namespace steelyard::ranking

#endif  // STEELYARD_FRAMEWORK_RANKING_MERIT_ORDER_H_
