#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "plugins/common/static_trees/variable_orders.h"

namespace steelyard::numerics {
namespace {

TEST(VariableOrders, EachListsEveryLeafOnceAndTheyDiffer) {
  const InputLists inputs = {{}, {}, {}, {}, {}, {}, {0, 1}, {1, 2, 3}, {6, 7, 4}, {5, 6, 8}};
  std::set<std::vector<uint32_t>> distinct;
  for (size_t which = 0; which < kOrderCount; ++which) {
    std::vector<uint32_t> order = VariableOrder(inputs, which);
    distinct.insert(order);
    std::ranges::sort(order);
    EXPECT_EQ(order, (std::vector<uint32_t>{0, 1, 2, 3, 4, 5})) << "order " << which;
  }
  EXPECT_GE(distinct.size(), 4U);
}

TEST(VariableOrders, TheFirstTakesOwnLeavesAndThenTheLargestInput) {
  const InputLists inputs = {{}, {}, {}, {}, {}, {}, {0, 1}, {2, 3, 4}, {6, 7, 5}};
  EXPECT_EQ(VariableOrder(inputs, 0), (std::vector<uint32_t>{5, 2, 3, 4, 0, 1}));
}

TEST(VariableOrders, InterleavingPutsATrainBehindItsSupport) {
  // Two systems have a train on each of the supports 0 and 1. The trains' own parts are 2 to 5.
  const InputLists inputs = {{},     {},     {},     {},     {},      {},     {0, 2},
                             {1, 3}, {6, 7}, {0, 4}, {1, 5}, {9, 10}, {8, 11}};
  EXPECT_EQ(VariableOrder(inputs, 4), (std::vector<uint32_t>{0, 2, 1, 3, 4, 5}));
  EXPECT_EQ(VariableOrder(inputs, 5), (std::vector<uint32_t>{0, 4, 2, 1, 5, 3}));
}

TEST(VariableOrders, AGateFollowsTheOneWithWhichItSharesMost) {
  // The first and the third gate share the variables 0 and 1.
  const InputLists inputs = {{}, {},        {},        {},        {},       {},
                             {}, {0, 1, 2}, {3, 4, 5}, {0, 1, 6}, {7, 8, 9}};
  for (const size_t which : {2, 3})
    EXPECT_EQ(VariableOrder(inputs, which), (std::vector<uint32_t>{0, 1, 2, 6, 3, 4, 5}));
}

}  // namespace
}  // namespace steelyard::numerics
