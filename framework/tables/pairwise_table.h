// A table of AHP comparisons.
#ifndef STEELYARD_FRAMEWORK_TABLES_PAIRWISE_TABLE_H_
#define STEELYARD_FRAMEWORK_TABLES_PAIRWISE_TABLE_H_

#include "framework/tables/sheet.h"

namespace steelyard::tables {

// The comparisons in the order of `items`, which the table's rows and columns name in any order.
// A cell may be a fraction such as 1/3, and may be empty if its mirror image is not.
std::vector<std::vector<double>> ReadPairwiseTable(const Sheet& sheet,
                                                   const std::vector<std::string>& items);

}  // namespace steelyard::tables

#endif  // STEELYARD_FRAMEWORK_TABLES_PAIRWISE_TABLE_H_
