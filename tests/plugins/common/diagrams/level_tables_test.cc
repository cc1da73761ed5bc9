#include <gtest/gtest.h>

#include <map>

#include "plugins/common/diagrams/level_tables.h"
#include "plugins/common/probability/sampling.h"

namespace steelyard::numerics {
namespace {

TEST(LevelTables, NumberKeysAsAMapWould) {
  constexpr uint32_t kLevels = 5;
  RandomStream random(1);
  LevelTables tables(kLevels);
  std::map<std::pair<uint32_t, uint64_t>, uint32_t> numbers;
  std::vector<std::vector<uint32_t>> in_order(kLevels);
  for (int round = 0; round < 20'000; ++round) {
    const uint32_t level = random.Below(kLevels);
    const uint64_t key = random.Below(3000);
    const uint32_t number = tables.Add(level, key);
    const auto [known, is_new] = numbers.emplace(std::pair(level, key), number);
    if (is_new) in_order[level].push_back(number);
    ASSERT_EQ(number, known->second);
  }

  for (const auto& [entry, number] : numbers)
    EXPECT_EQ(std::pair(tables.LevelOf(number), tables[number]), entry);
  for (uint32_t level = 0; level < kLevels; ++level) {
    std::vector<uint32_t> visited;
    tables.ForEach(level, [&](uint32_t number) { visited.push_back(number); });
    EXPECT_EQ(visited, in_order[level]);
    EXPECT_EQ(tables.Count(level), visited.size());
    EXPECT_EQ(tables.NumberAt(level, 100), visited[100]);
  }
}

TEST(LevelTables, ForgetAllWhenCleared) {
  LevelTables tables(3);
  tables.Add(2, 7);
  tables.Add(0, 7);
  EXPECT_EQ(tables.used_levels(), (std::vector<uint32_t>{2, 0}));

  tables.Clear();
  EXPECT_EQ(tables.Count(2), 0U);
  EXPECT_EQ(tables.LevelOf(tables.Add(0, 7)), 0U);
  EXPECT_EQ(tables.used_levels(), std::vector<uint32_t>{0});
}

}  // namespace
}  // namespace steelyard::numerics
