#include "framework/ranking/merit_order.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

namespace steelyard::ranking {
namespace {

TEST(MeritOrder, SortsMeritsOfAnySpread) {
  std::mt19937 random(1);
  const auto share = [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); };
  const std::vector<std::function<double()>> kinds = {
      share, [] { return 0.5; }, [&] { return std::round(2 * share()); },
      [&] { return share() * std::pow(10.0, 300 * share()); },
      // Beside the outliers, all these have one short key.
      [&] { return random() % 100 == 0 ? 1e300 * share() : 1.1 + 1e-12 * share(); }};
  for (const auto& kind : kinds) {
    for (const size_t count : {1, 999, 1000, 20'000}) {
      std::vector<double> merits(count);
      std::ranges::generate(merits, kind);
      std::vector<uint32_t> rows = RowsByMerit(merits);
      EXPECT_TRUE(
          std::ranges::is_sorted(rows, std::greater(), [&](uint32_t row) { return merits[row]; }));
      std::ranges::sort(rows);
      ASSERT_EQ(rows.size(), count);
      for (uint32_t row = 0; row < count; ++row) ASSERT_EQ(rows[row], row);
    }
  }
}

}  // namespace
}  // namespace steelyard::ranking
