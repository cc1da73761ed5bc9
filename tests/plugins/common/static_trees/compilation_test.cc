#include <gtest/gtest.h>

#include "plugins/common/static_trees/compilation.h"
#include "tests/plugins/common/static_trees/random_formulas.h"

namespace steelyard::numerics::truth_tables {
namespace {

Table OfCompiled(const Compiled& compiled) {
  const Table table = OfDiagram(compiled.diagram, compiled.leaves);
  EXPECT_FALSE(Bit(table, 0)) << "a diagram is false while nothing has failed";
  return compiled.negated ? ~table : table;
}

TEST(Compilation, TheDiagramIsTheFormula) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    const KnownFormula known = RandomFormula(seed);
    EXPECT_EQ(OfCompiled(Compile(known.formula, {}, {})), known.table) << "seed " << seed;
    EXPECT_EQ(OfCompiled(CompileInOrder(known.formula, kVariables, 1000)), known.table)
        << "seed " << seed;
  }
}

TEST(Compilation, TheLeavesOfABlockStandTogether) {
  const std::vector<uint32_t> block = {5, 0, 1};
  const Compiled compiled = Compile(OrOfPairs(3), {block}, {});
  EXPECT_FALSE(std::ranges::search(compiled.leaves, block).empty());
  EXPECT_EQ(OfCompiled(compiled), OfFormula(OrOfPairs(3)));
}

TEST(Compilation, FindsAnOrderWhereTheNumberedOneIsTooLarge) {
  EXPECT_THROW(CompileInOrder(OrOfPairs(12), 24, 1000), TooLarge);
  // One node for each leaf, and the terminal.
  EXPECT_EQ(Compile(OrOfPairs(12), {}, {.node_limit = 1000}).diagram.size(), 24U + 1);
  EXPECT_THROW(Compile(OrOfPairs(12), {}, {.node_limit = 20}), TooLarge);
}

TEST(Compilation, AnAndOfLeavesIsRightWithEverySign) {
  for (uint32_t signs = 0; signs < 16; ++signs) {
    Formula formula;
    std::vector<Formula::Literal> inputs = {formula.Leaf(4), formula.Leaf(0), formula.Leaf(2)};
    for (uint32_t i = 0; i < inputs.size(); ++i) inputs[i] ^= signs >> i & 1;
    formula.root = formula.And(inputs) ^ signs >> 3;
    EXPECT_EQ(OfCompiled(Compile(formula, {}, {})), OfFormula(formula)) << signs;
  }
}

// Votes of more than six inputs are built in another way.
TEST(Compilation, AWideVoteCountsItsInputs) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Formula formula = RandomFormula(seed).formula;
    RandomStream random(seed);
    std::vector<Formula::Literal> inputs(7 + random.Below(6));
    for (Formula::Literal& input : inputs) input = 2 + random.Below(2 * formula.size() - 2);
    formula.root = formula.AtLeast(2 + random.Below(5), inputs);
    EXPECT_EQ(OfCompiled(Compile(formula, {}, {})), OfFormula(formula)) << "seed " << seed;
  }
}

// Each of several votes has one train in every division, and a division's trains share its
// supports. Orders that go vote by vote are quick at first, and need 2^supports nodes in the last
// few gates.
Formula VotesOverDivisions(uint32_t divisions, uint32_t supports) {
  Formula formula;
  uint32_t leaves = 0;
  InputLists trains(3);
  for (uint32_t division = 0; division < divisions; ++division) {
    std::vector<Formula::Literal> shared(supports);
    for (Formula::Literal& support : shared) support = formula.Leaf(leaves++);
    for (std::vector<Formula::Literal>& of_vote : trains) {
      std::vector<Formula::Literal> causes = shared;
      for (Formula::Literal& cause : causes) cause = formula.And({cause, formula.Leaf(leaves++)});
      of_vote.push_back(formula.Or(causes));
    }
  }
  std::vector<Formula::Literal> votes;
  votes.reserve(trains.size());
  for (const std::vector<Formula::Literal>& of_vote : trains)
    votes.push_back(formula.AtLeast(divisions - 1, of_vote));
  formula.root = formula.And({votes[0], formula.Or({votes[1], votes[2] ^ 1})});
  return formula;
}

TEST(Compilation, AnOrderThatGetsStuckLateDoesNotStarveTheOthers) {
  const Formula formula = VotesOverDivisions(4, 8);
  EXPECT_THROW(Compile(formula, {}, {.node_limit = 200'000, .several_orders = false}), TooLarge);

  size_t turns = 0;
  LogicSettings settings;
  settings.for_each = [&](size_t count, const auto& task) {
    ++turns;
    for (size_t lane = count; lane-- > 0;) task(lane);
  };
  const Compiled compiled = Compile(formula, {}, settings);
  EXPECT_LT(turns, 40U);
  // The lanes ran backwards here.
  EXPECT_EQ(compiled.leaves, Compile(formula, {}, {}).leaves);

  // A train fails by 8 causes with the chance 1/2 each, once all supports have failed.
  std::vector<Chance> chances;
  chances.reserve(compiled.leaves.size());
  for (const uint32_t leaf : compiled.leaves)
    chances.push_back(Chance::Of(leaf % 32 < 8 ? 1 : 0.5));
  const double train = 1 - 1.0 / 256, vote = std::pow(train, 3) * (4 - 3 * train);
  const Chance top = compiled.diagram.Probability(chances);
  EXPECT_NEAR(compiled.negated ? top.no : top.yes, vote * (1 - (1 - vote) * vote), 1e-14);
}

}  // namespace
}  // namespace steelyard::numerics::truth_tables
