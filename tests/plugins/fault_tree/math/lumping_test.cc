#include "plugins/fault_tree/math/lumping.h"

#include <gtest/gtest.h>

#include <set>

#include "plugins/fault_tree/math/importance.h"
#include "tests/plugins/fault_tree/math/patterned_tree.h"

namespace steelyard::numerics::fault_trees {
namespace {

Settings Unlumped() {
  Settings settings;
  settings.state_reduction = false;
  return settings;
}

ClusterChain ChainOfWhole(const SmallTree& t, const Settings& settings = {}) {
  const Cluster cluster = t.AsOneCluster();
  return Explore(cluster, ClusterSolver::LivesIn(cluster, t.life_of()), settings);
}

bool HasSymmetry(const ClusterChain& made) {
  return std::set(made.first_alike.begin(), made.first_alike.end()).size() <
         made.first_alike.size();
}

// The cells come first. Any row and any column may be exchanged.
SmallTree GridOfCells(uint32_t rows, uint32_t columns) {
  SmallTree t;
  InputLists in_row(rows), in_column(columns);
  for (uint32_t cell = 0; cell < rows * columns; ++cell) {
    in_row[cell / columns].push_back(t.Rate(1));
    in_column[cell % columns].push_back(cell);
  }
  Elements lines;
  for (const Elements& row : in_row) lines.push_back(t.And(row));
  for (const Elements& column : in_column) lines.push_back(t.Add({Element::kVote, column, 2}));
  return t.Top(t.Or(lines));
}

TEST(Lumping, LeavesAboutOneStateOfEachClassOfAGrid) {
  const SmallTree t = GridOfCells(3, 4);
  const Cluster cluster = t.AsOneCluster();
  const InputLists no_twins;
  Lumping lumping(cluster, t.lives, no_twins, {});
  lumping.Update(SIZE_MAX, {});
  std::set<Lumping::State> states;
  for (uint32_t bits = 0; bits < 1U << 12; ++bits) {
    Lumping::State state(t.tree.size(), 0);
    for (uint32_t cell = 0; cell < 12; ++cell) state[cell] = bits >> cell & 1;
    lumping.Normalize(state);
    states.insert(state);
  }
  // By Burnside's lemma, the 4,096 matrices of 3 by 4 bits fall into 87 classes.
  EXPECT_GE(states.size(), 87U);
  EXPECT_LE(states.size(), 87 * 1.2);
}

// Standby pairs on one supply, of which `need` must fail. The ORs of the top are nested.
SmallTree PairsOnOneSupply(uint32_t count, uint32_t need) {
  SmallTree t;
  Elements pairs, supplied = {t.Rate(0.1)};
  for (uint32_t i = 0; i < count; ++i) {
    supplied.push_back(t.Rate(1));
    pairs.push_back(t.Spare({supplied.back(), t.Rate(1, 0)}));
  }
  t.Dependency(supplied);
  if (need > 1) return t.Top(t.Add({Element::kVote, pairs, need}));
  uint32_t top = pairs[0];
  for (uint32_t i = 1; i < count; ++i) top = t.Or({top, pairs[i]});
  return t.Top(top);
}

TEST(Lumping, FortyTrainsOnOneSupplyMatchTheirIntegral) {
  // That a pair lasts until 1, if the supply is lost at s: its primary fails by then or with it.
  const auto pair_lasts = [](double s) { return s * std::exp(-1) + std::exp(-1); };
  for (const uint32_t need : {1, 2}) {
    const auto top_given = [&](double s) {
      const double p = pair_lasts(s);
      return 1 - std::pow(p, 40) - (need - 1) * 40 * (1 - p) * std::pow(p, 39);
    };
    const double expected = std::exp(-0.1) * top_given(1) + IntegralToOne([&](double s) {
                              return 0.1 * std::exp(-0.1 * s) * top_given(s);
                            });
    const SmallTree t = PairsOnOneSupply(40, need);
    EXPECT_NEAR(t.At(1).chance.yes, expected, 1e-11);
    EXPECT_LT(ChainOfWhole(t).states_met, 500U);
  }
}

// Three spare gates that differ only in their turn, when the events that are failed from the start
// leave two of them wanting the one spare.
TEST(Lumping, ATieForASpareBreaksTheSymmetry) {
  SmallTree t;
  const uint32_t spare = t.Rate(1, 0);
  Elements gates, trains;
  for (int i = 0; i < 3; ++i) gates.push_back(t.Spare({t.Or({t.Fixed(0.3), t.Rate(1)}), spare}));
  // A ring: each gate counts only before a part of its own, and together with the next gate.
  for (int i = 0; i < 3; ++i)
    trains.push_back(t.Pand({gates[i], t.Rate(2), t.Or({gates[(i + 1) % 3], t.Rate(3)})}));
  t.Top(t.Or(trains));
  const ClusterChain made = ChainOfWhole(t);
  EXPECT_TRUE(made.met_claim_tie);
  EXPECT_FALSE(HasSymmetry(made));
  EXPECT_NEAR(t.At(1).chance.yes, t.At(1, Unlumped()).chance.yes, 1e-14);
}

TEST(Lumping, StartsAgainIfATieComesAfterStatesHaveBeenLumped) {
  SmallTree t;
  const uint32_t spare = t.Rate(1);
  t.Top(t.And({t.Spare({t.Rate(1), spare}), t.Spare({t.Rate(1), spare})}));
  const Cluster cluster = t.AsOneCluster();
  const InputLists no_twins;
  std::vector<uint32_t> first_like_second_primary;
  WithNeededPins({}, [&](Pins pins) {
    Lumping lumping(cluster, t.lives, no_twins, pins);
    lumping.Update(SIZE_MAX, {});
    first_like_second_primary.push_back(lumping.FirstAlike()[3]);
    lumping.Update(SIZE_MAX, {.claim_order = true});
  });
  EXPECT_EQ(first_like_second_primary, (Elements{1, 3}));
}

TEST(Lumping, OutputsAreExchangedAndToldApartAgain) {
  SmallTree t;
  const uint32_t spare = t.Rate(1, 0.5);
  Elements trains;
  for (int i = 0; i < 6; ++i)
    trains.push_back(t.Or({t.Spare({t.Event(Erlang(2, 2)), spare}), t.Fixed(0.1 * i)}));
  t.Top(t.Or({t.And({trains[0], trains[1]}), t.Add({Element::kVote, trains, 4})}));

  const Cluster cluster = Decompose(t.tree, Grain::kSmallest).clusters[0];
  const Lives lives = ClusterSolver::LivesIn(cluster, t.life_of());
  EXPECT_LT(10 * Explore(cluster, lives, {}).states_met,
            Explore(cluster, lives, {}, {.outputs = true}).states_met);
  EXPECT_NEAR(t.At(1).chance.yes, t.At(1, Unlumped()).chance.yes, 1e-14);

  const auto flows = [&](const Settings& settings) {
    return **ClusterSolver(settings, true).FlowsAt(cluster, t.life_of(), 1);
  };
  const std::vector<Flow> lumped = flows({}), plain = flows(Unlumped());
  ASSERT_EQ(lumped.size(), plain.size());
  for (size_t i = 0; i < plain.size(); ++i)
    EXPECT_NEAR(lumped[i].frequency, plain[i].frequency, 1e-14);
}

std::map<uint32_t, double> BirnbaumOfEach(const SmallTree& t, const Settings& settings) {
  const Solver solver(t.tree, t.lives, {}, settings);
  StaticLogic::Values values = solver.StaticValues(t.life_of(), 1);
  std::vector<ClusterSolver::Outcomes> solved;
  for (const Cluster& cluster : solver.parts().clusters) {
    solved.push_back(solver.clusters().Solve(cluster, t.life_of(), {1}, std::nullopt));
    solver.SetOutputs(solved.size() - 1, solved.back()->front().joint, values);
  }
  std::map<uint32_t, double> all;
  for (const Importance& one : ImportanceOfEvents(solver, t.life_of(), 1, values, 1).items)
    all[one.event] = one.birnbaum;
  return all;
}

// Calls check(tree) for each seed that gives a tree with a meaning.
template <class Check>
void ForPatternedTrees(uint64_t count, uint32_t most_events, bool maintained, const Check& check) {
  for (uint64_t seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    try {
      check(PatternedTree(seed, most_events, maintained));
    } catch (const Refusal&) {
      continue;
    }
  }
}

TEST(Lumping, PatternedTreesKeepTheValuesOfTheirWholeChains) {
  size_t symmetric = 0;
  ForPatternedTrees(200, 9, false, [&](const SmallTree& t) {
    const TopEvent lumped = t.At(0.8), plain = t.At(0.8, Unlumped());
    ASSERT_EQ(lumped.error + plain.error, 0);
    EXPECT_NEAR(lumped.chance.yes, plain.chance.yes, 1e-11);
    EXPECT_NEAR(lumped.least, plain.least, 1e-11);
    symmetric += HasSymmetry(ChainOfWhole(t)) ? 1 : 0;
  });
  EXPECT_GE(symmetric, 20U);
}

TEST(Lumping, LargerPatternedTreesAgreeWithTheSimulation) {
  Settings simulated = WithHistories(2000);
  simulated.simulate = true;
  ForPatternedTrees(30, 13, false, [&](const SmallTree& t) {
    const TopEvent exact = t.At(0.8), estimate = t.At(0.8, simulated);
    EXPECT_EQ(exact.error, 0);
    // So few histories do not know their own error on a rarer top.
    if (exact.least < 1e-3) return;
    EXPECT_LE(estimate.chance.yes, exact.chance.yes + 4.5 * estimate.error + 1e-12);
    EXPECT_GE(estimate.chance.yes, exact.least - 4.5 * estimate.error - 1e-12);
  });
}

TEST(Lumping, PatternedTreesKeepTheImportanceOfEachEvent) {
  ForPatternedTrees(24, 8, false, [&](const SmallTree& t) {
    const std::map<uint32_t, double> lumped = BirnbaumOfEach(t, {});
    for (const auto& [event, value] : BirnbaumOfEach(t, Unlumped()))
      EXPECT_NEAR(lumped.at(event), value, 1e-11);
  });
}

TEST(Lumping, PatternedTreesWithRepairKeepTheValuesOfTheirWholeChains) {
  size_t halved = 0;
  ForPatternedTrees(60, 8, true, [&](const SmallTree& t) {
    const Cluster cluster = t.AsOneCluster();
    const Lives lives = ClusterSolver::LivesIn(cluster, t.life_of());
    const Settings all, none = Unlumped();
    for (const Question question : {Question::kFailedNow, Question::kFailedEver}) {
      const RepairChain lumped(cluster, lives, question, 1, all),
          plain(cluster, lives, question, 1, none);
      const auto top = [](const RepairChain& chain) {
        return Marginal(chain.OutputsAt(std::array{1.0})[0], 0).yes;
      };
      EXPECT_NEAR(top(lumped), top(plain), 1e-12);
      halved += 2 * lumped.state_count() < plain.state_count() ? 1 : 0;
    }
  });
  EXPECT_GE(halved, 10U);
}

}  // namespace
}  // namespace steelyard::numerics::fault_trees
