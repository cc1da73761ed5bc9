#include <gtest/gtest.h>

#include "plugins/common/static_trees/interval_logic.h"
#include "plugins/common/static_trees/narrowing.h"
#include "tests/plugins/common/static_trees/random_formulas.h"

namespace steelyard::numerics::truth_tables {
namespace {

// Some are rare, some all but certain, and some neither.
std::vector<Chance> SkewedChances(size_t count, RandomStream& random) {
  std::vector<Chance> chances(count);
  for (Chance& chance : chances) {
    chance = Chance::Of(std::pow(10, -3 * random.Uniform()));
    if (random.Below(5) == 0) chance = !chance;
  }
  return chances;
}

void ExpectWithin(const ChanceRange& range, double yes, double no, uint64_t seed) {
  constexpr double kRounding = 1 + 1e-12;
  EXPECT_LE(range.least.yes, yes * kRounding) << "seed " << seed;
  EXPECT_GE(range.most.yes * kRounding, yes) << "seed " << seed;
  EXPECT_LE(range.most.no, no * kRounding) << "seed " << seed;
  EXPECT_GE(range.least.no * kRounding, no) << "seed " << seed;
}

bool IsOfUse(const ChanceRange& range) {
  return !IsExact(range) && range.least.yes > 0 && range.most.yes < 1;
}

TEST(Narrowing, EveryOutputLiesInItsIntervalHoweverEarlyItStops) {
  int useful = 0;
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    RandomStream random(seed);
    Formula formula = RandomFormula(seed).formula;
    // Leaves that an AND above everything needs make all slips count less.
    const Formula::Literal guarded =
        formula.And({formula.root, formula.Leaf(0), formula.Leaf(5) ^ 1});
    std::vector<Formula::Literal> outputs = {seed % 3 == 0 ? guarded : formula.root};
    if (seed % 5 == 0) outputs.insert(outputs.end(), {guarded ^ 1, 2 * (formula.size() / 2)});
    const std::vector<Chance> chances = SkewedChances(kVariables, random);

    Formula whole = formula;
    whole.root = outputs.size() > 1 ? whole.List(outputs) : outputs[0];
    const std::vector<ChanceRange> ranges =
        NarrowDown(Circuit(whole), chances, {.node_limit = 8 + random.Below(12)});
    for (size_t i = 0; i < outputs.size(); ++i) {
      formula.root = outputs[i];
      const Table table = OfFormula(formula);
      ExpectWithin(ranges[i], ChanceOfTable(table, chances), ChanceOfTable(~table, chances), seed);
      useful += IsOfUse(ranges[i]) ? 1 : 0;
    }
  }
  EXPECT_GT(useful, 200);
}

// The OR of an eighth of all ANDs of three out of `inputs`: no order keeps its diagram small.
Formula::Literal Triples(const std::vector<Formula::Literal>& inputs, Formula& formula,
                         std::vector<uint32_t>& masks) {
  RandomStream random(inputs.size());
  std::vector<Formula::Literal> triples;
  for (uint32_t mask = 0; mask < 1U << inputs.size(); ++mask) {
    if (std::popcount(mask) != 3 || random.Below(8) != 0) continue;
    std::vector<Formula::Literal> three;
    for (uint32_t i = 0; i < inputs.size(); ++i) {
      if (Bit(mask, i)) three.push_back(inputs[i]);
    }
    masks.push_back(mask);
    triples.push_back(formula.And(three));
  }
  return formula.Or(triples);
}

Chance ByEveryState(const std::vector<uint32_t>& masks, const std::vector<Chance>& chances) {
  // So many terms would lose digits in a double.
  long double yes = 0, no = 0;
  for (uint32_t state = 0; state < 1U << chances.size(); ++state) {
    double product = 1;
    for (uint32_t i = 0; i < chances.size(); ++i)
      product *= Bit(state, i) ? chances[i].yes : chances[i].no;
    const auto holds = [&](uint32_t mask) { return (state & mask) == mask; };
    (std::ranges::any_of(masks, holds) ? yes : no) += product;
  }
  return {static_cast<double>(yes), static_cast<double>(no)};
}

// A large module, one of whose inputs is the negation of another, under a small one.
struct NestedTriples {
  static constexpr uint32_t kSize = 17;

  NestedTriples() {
    std::vector<Formula::Literal> inner, outer;
    for (uint32_t i = 0; i < kSize; ++i) inner.push_back(formula.Leaf(i));
    for (uint32_t i = 0; i < kSize; ++i) outer.push_back(formula.Leaf(kSize + i));
    outer[0] = Triples(inner, formula, inner_masks) ^ 1;
    formula.root = formula.And({Triples(outer, formula, outer_masks), formula.Leaf(kSize)}) ^ 1;
  }

  Chance Exact(const std::vector<Chance>& chances) const {
    std::vector<Chance> outer(chances.begin() + kSize, chances.end());
    outer[0] = !ByEveryState(inner_masks, {chances.begin(), chances.begin() + kSize});
    return !(ByEveryState(outer_masks, outer) & chances[kSize]);
  }

  Formula formula;
  std::vector<uint32_t> inner_masks, outer_masks;
};

TEST(IntervalLogic, HoldsTheChanceOfNestedLargeModules) {
  const NestedTriples nested;
  const IntervalLogic logic(nested.formula, 2 * NestedTriples::kSize, {.node_limit = 100});
  for (uint64_t seed = 0; seed < 4; ++seed) {
    RandomStream random(seed);
    const std::vector<Chance> chances = SkewedChances(size_t{2} * NestedTriples::kSize, random);
    const ChanceRange range = logic.Evaluate(chances)[0];
    const Chance exact = nested.Exact(chances);
    ExpectWithin(range, exact.yes, exact.no, seed);
    EXPECT_TRUE(IsOfUse(range)) << "seed " << seed;
  }
}

TEST(IntervalLogic, NarrowsWithTheLimitUntilItIsExact) {
  const NestedTriples nested;
  const std::vector<Chance> chances(size_t{2} * NestedTriples::kSize, Chance::Of(0.02));
  const Chance exact = nested.Exact(chances);
  double last_width = 1;
  for (const size_t limit : {100, 10'000, 1'000'000}) {
    const IntervalLogic logic(nested.formula, 2 * NestedTriples::kSize, {.node_limit = limit});
    const ChanceRange range = logic.Evaluate(chances)[0];
    ExpectWithin(range, exact.yes, exact.no, limit);
    const double width = range.least.no - range.most.no;
    EXPECT_TRUE(width < last_width || width == 0) << limit;
    EXPECT_TRUE(limit > 100 || width > 0);
    last_width = width;
  }
  EXPECT_EQ(last_width, 0);
}

TEST(IntervalLogic, TakesMoreVariablesInOneModuleThanADiagramDoes) {
  // Any two neighbours in a row.
  constexpr uint32_t kCount = 21'000;
  constexpr double kEach = 1e-3;
  Formula formula;
  std::vector<Formula::Literal> pairs;
  for (uint32_t i = 1; i < kCount; ++i)
    pairs.push_back(formula.And({formula.Leaf(i - 1), formula.Leaf(i)}));
  formula.root = formula.Or(pairs);
  // No two so far, and the last one has failed or works.
  double failed = 0, works = 1;
  for (uint32_t i = 0; i < kCount; ++i)
    failed = kEach * std::exchange(works, (1 - kEach) * (works + failed));

  const IntervalLogic logic(formula, kCount, {.rewriting = false, .several_orders = false});
  const ChanceRange range = logic.Evaluate(std::vector(kCount, Chance::Of(kEach)))[0];
  EXPECT_NEAR(range.least.no, works + failed, 1e-10);
  EXPECT_NEAR(range.most.no, works + failed, 1e-10);
}

}  // namespace
}  // namespace steelyard::numerics::truth_tables
