#include "plugins/fault_tree/math/automorphisms.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "plugins/common/probability/sampling.h"

namespace steelyard::numerics::fault_trees {
namespace {

double OrderOfGroup(ColouredGraph graph) {
  std::ranges::sort(graph.arcs);
  double order = 1;
  for (const auto& level : FindAutomorphisms(graph).levels)
    order *= static_cast<double>(level.moves.size() + 1);
  return order;
}

// Each line becomes a vertex above its two points.
ColouredGraph WithLines(uint32_t points, const std::vector<std::pair<uint32_t, uint32_t>>& lines,
                        bool directed = false) {
  ColouredGraph graph{.colours = std::vector<uint32_t>(points)};
  for (const auto& [a, b] : lines) {
    const auto line = static_cast<uint32_t>(graph.colours.size());
    graph.colours.push_back(1);
    graph.arcs.push_back({line, a, 0});
    graph.arcs.push_back({line, b, directed ? 1U : 0U});
  }
  return graph;
}

TEST(Automorphisms, OfRings) {
  const std::vector<std::pair<uint32_t, uint32_t>> five = {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}};
  EXPECT_EQ(OrderOfGroup(WithLines(5, five)), 10);
  EXPECT_EQ(OrderOfGroup(WithLines(5, five, true)), 5);
}

TEST(Automorphisms, HashesCannotTellOneRingOfSixFromTwoOfThreeButTheProofCan) {
  std::vector<std::pair<uint32_t, uint32_t>> lines;
  for (uint32_t i = 0; i < 6; ++i) {
    lines.emplace_back(i, (i + 1) % 6);
    lines.emplace_back(6 + i, 6 + (i + 2) % 6);
  }
  EXPECT_EQ(OrderOfGroup(WithLines(12, lines)), 12 * (6 * 6 * 2));
}

TEST(Automorphisms, OfAGridAndOfPetersensGraph) {
  std::vector<std::pair<uint32_t, uint32_t>> grid, petersen;
  for (uint32_t cell = 0; cell < 6 * 5; ++cell) grid.emplace_back(cell / 5, 6 + cell % 5);
  for (uint32_t i = 0; i < 5; ++i)
    petersen.insert(petersen.end(), {{i, (i + 1) % 5}, {i, 5 + i}, {5 + i, 5 + (i + 2) % 5}});
  EXPECT_EQ(OrderOfGroup(WithLines(11, grid)), 720 * 120);
  EXPECT_EQ(OrderOfGroup(WithLines(10, petersen)), 120);
}

TEST(Automorphisms, AreAsManyAsAllRenumberingsShow) {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    RandomStream random(seed);
    ColouredGraph graph{.colours = std::vector<uint32_t>(6)};
    for (uint32_t& colour : graph.colours) colour = random.Below(8) / 7;
    for (uint32_t count = random.Below(7); count > 0; --count) {
      const uint32_t to = 1 + random.Below(5);
      graph.arcs.push_back({to, random.Below(to), random.Below(6) / 5});
    }

    std::vector<uint32_t> images(6);
    std::iota(images.begin(), images.end(), 0);
    double expected = 0;
    do {
      ColouredGraph image = graph;
      for (uint32_t vertex = 0; vertex < 6; ++vertex)
        image.colours[images[vertex]] = graph.colours[vertex];
      for (auto& arc : image.arcs) arc = {images[arc.to], images[arc.from], arc.label};
      if (image.colours == graph.colours && std::ranges::is_permutation(image.arcs, graph.arcs))
        ++expected;
    } while (std::next_permutation(images.begin(), images.end()));
    EXPECT_EQ(OrderOfGroup(graph), expected) << seed;
  }
}

}  // namespace
}  // namespace steelyard::numerics::fault_trees
