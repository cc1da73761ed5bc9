#include <gtest/gtest.h>

#include "plugins/common/diagrams/layered_bdd.h"
#include "tests/plugins/common/diagrams/truth_tables.h"

namespace steelyard::numerics::truth_tables {
namespace {

LayeredBdd::Edge AndOf(LayeredBdd& bdd, LayeredBdd::Edge f, LayeredBdd::Edge g,
                       double negligible = 0) {
  bdd.StartAnd(f, g, negligible);
  while (true) {
    if (const std::optional<LayeredBdd::Edge> result = bdd.Advance()) return *result;
  }
}
LayeredBdd::Edge OrOf(LayeredBdd& bdd, LayeredBdd::Edge f, LayeredBdd::Edge g) {
  return AndOf(bdd, f ^ 1, g ^ 1) ^ 1;
}

// As the OR of its true states.
LayeredBdd::Edge BuildInLayers(Table table, LayeredBdd& bdd) {
  LayeredBdd::Edge function = LayeredBdd::kFalse;
  for (uint32_t state = 0; state < kStates; ++state) {
    if (!Bit(table, state)) continue;
    LayeredBdd::Edge term = LayeredBdd::kTrue;
    for (uint32_t level = 0; level < kVariables; ++level)
      term = AndOf(bdd, term, bdd.Variable(level) ^ (Bit(state, level) ? 0 : 1));
    function = OrOf(bdd, function, term);
  }
  return function;
}

Diagram Frozen(LayeredBdd& bdd, LayeredBdd::Edge root) { return std::move(bdd).Freeze({&root, 1}); }

TEST(LayeredBdd, AnAndAgreesWithTruthTablesAndIsReduced) {
  RandomStream random(1);
  for (int round = 0; round < 100; ++round) {
    const Table a = RandomTable(random), b = RandomTable(random);
    LayeredBdd bdd(kVariables, 1'000'000);
    const LayeredBdd::Edge both = AndOf(bdd, BuildInLayers(a, bdd), BuildInLayers(b, bdd));
    EXPECT_EQ(both, BuildInLayers(a & b, bdd));
    EXPECT_EQ(bdd.IsTrueAtRest(both), Bit(a & b, 0));

    const Diagram diagram = Frozen(bdd, both);
    EXPECT_EQ(OfDiagram(diagram), a & b);
    EXPECT_EQ(diagram.size(), DiagramOf(a & b).size());
  }
}

TEST(LayeredBdd, CompactingKeepsTheRootsWithTheirChancesAndNothingElse) {
  RandomStream random(2);
  const std::vector<Chance> chances = RandomChances(random);
  LayeredBdd bdd(kVariables, 1'000'000, chances);
  const Table table = random.Bits();
  std::vector<LayeredBdd::Edge> roots = {BuildInLayers(table, bdd)};

  bdd.Compact(roots);
  EXPECT_EQ(bdd.node_count() + 1, DiagramOf(table).size());
  EXPECT_NEAR(bdd.ChanceOf(roots[0]).yes, ChanceOfTable(table, chances), 1e-15);
  EXPECT_EQ(BuildInLayers(table, bdd), roots[0]);
}

TEST(LayeredBdd, StaysUsablePastItsNodeLimit) {
  LayeredBdd bdd(kVariables, 10);
  std::vector<LayeredBdd::Edge> roots = {bdd.Variable(0), bdd.Variable(1)};
  EXPECT_THROW(BuildInLayers(0x6996'9669'9669'6996, bdd), TooLarge);
  bdd.Compact(roots);
  EXPECT_EQ(OfDiagram(Frozen(bdd, AndOf(bdd, roots[0], roots[1]))), OfVariable(0) & OfVariable(1));
}

TEST(LayeredBdd, ATruncatedAndIsWrongNoMoreOftenThanItSays) {
  RandomStream random(3);
  int with_loss = 0, with_gain = 0;
  for (int round = 0; round < 200; ++round) {
    const Table a = RandomTable(random), b = RandomTable(random);
    const std::vector<Chance> chances = RandomChances(random);
    LayeredBdd bdd(kVariables, 1'000'000, chances);
    const LayeredBdd::Edge f = BuildInLayers(a, bdd), g = BuildInLayers(b, bdd);
    const LayeredBdd::Edge edge = AndOf(bdd, f, g, 0.1 * random.Uniform());
    const double lost = bdd.lost(), gained = bdd.gained();

    const Table truncated = OfDiagram(Frozen(bdd, edge));
    EXPECT_LE(ChanceOfTable(a & b & ~truncated, chances), lost + 1e-15);
    EXPECT_LE(ChanceOfTable(~(a & b) & truncated, chances), gained + 1e-15);
    with_loss += (a & b & ~truncated) != 0 ? 1 : 0;
    with_gain += (~(a & b) & truncated) != 0 ? 1 : 0;
  }
  EXPECT_GT(std::min(with_loss, with_gain), 50);
}

// Each rung combines the two before it, whose diagrams reach down through all earlier levels.
TEST(LayeredBdd, TheWorkOnALadderGrowsAsItsLength) {
  const auto work_on = [](uint32_t rungs) {
    LayeredBdd bdd(2 * rungs, 1'000'000);
    LayeredBdd::Edge left = LayeredBdd::kTrue, right = LayeredBdd::kTrue;
    for (uint32_t level = 2 * rungs; level > 0; level -= 2) {
      const LayeredBdd::Edge x = bdd.Variable(level - 1), y = bdd.Variable(level - 2);
      right = std::exchange(left, OrOf(bdd, AndOf(bdd, x, left), AndOf(bdd, y, right)));
    }
    return bdd.work();
  };
  EXPECT_LT(work_on(2000), 15 * work_on(200));
}

}  // namespace
}  // namespace steelyard::numerics::truth_tables
