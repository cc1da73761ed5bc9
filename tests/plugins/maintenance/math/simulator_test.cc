#include <gtest/gtest.h>

#include "plugins/maintenance/math/simulator.h"

namespace {

thread_local size_t allocations = 0;

}  // namespace

// A sanitizer brings its own allocator.
#ifndef STEELYARD_SANITIZED

[[gnu::noinline]] void* operator new(size_t size) {
  ++allocations;
  if (void* block = std::malloc(size)) return block;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, size_t /*size*/) noexcept { std::free(block); }

#endif

namespace steelyard::numerics::maintenance {
namespace {

// One new unit that fails after 10 days, give or take a millionth of a day.
Plant ClockworkPlant(Mode mode, double horizon) {
  return {.kinds = {{Lifetime::Normal(10, 1e-6), 1, 1, {mode}}},
          .horizon = horizon,
          .starts_new = true};
}

Tally OneHistory(const Plant& plant, const Policy& policy) {
  return Simulator(plant, policy, 1).Run(0);
}

TEST(Simulator, CountsRepairsAndEndsTheirLossAtTheHorizon) {
  // Repairs on days 10 to 12 and 22 to 24.
  const Plant plant = ClockworkPlant({.hours = 20, .cost = 5, .repair_loss = 100}, 23);
  const Tally tally = OneHistory(plant, {40, {{}}});
  EXPECT_EQ(tally.failures, 2);
  EXPECT_EQ(tally.corrective, 10);
  EXPECT_EQ(tally.hours, 40);
  EXPECT_NEAR(tally.loss, 300, 1e-2);
  EXPECT_EQ(tally.delayed, 0);
}

TEST(Simulator, WaitsForAPartThatIsNotOnTheShelf) {
  Plant plant = ClockworkPlant({.cost = 5, .waiting_loss = 1}, 30);
  plant.kinds[0].delivery = 14;
  // The failure on day 20 waits for the part that was ordered on day 10.
  EXPECT_NEAR(OneHistory(plant, {40, {{}}}).loss, 4, 1e-4);
  EXPECT_NEAR(OneHistory(plant, {40, {{.stocked = false}}}).loss, 14, 1e-4);
}

TEST(Simulator, GivesANewWeeksHoursToTheMostUrgentRepair) {
  Plant plant = ClockworkPlant({.hours = 40, .waiting_loss = 1}, 22);
  plant.kinds.push_back({Lifetime::Normal(11, 1e-6), 1, 3, plant.kinds[0].modes});
  plant.kinds.push_back({Lifetime::Normal(12, 1e-6), 1, 2, plant.kinds[0].modes});
  const Policy policy{40, {{}, {}, {}}};
  Simulator simulator(plant, policy, 1);
  simulator.Run(0);
  EXPECT_NEAR(simulator.by_kind()[0].loss, 0, 1e-4);
  EXPECT_NEAR(simulator.by_kind()[1].loss, 21 - 11, 1e-4);
  EXPECT_NEAR(simulator.by_kind()[2].loss, 14 - 12, 1e-4);
}

TEST(Simulator, TellsWaitsForPartsFromWaitsForLabour) {
  // The first unit takes all the hours of the second week, on day 10. The second fails on day 11,
  // and the third on day 12 with its part due on day 13.
  Plant plant = ClockworkPlant({.hours = 40}, 13.5);
  plant.kinds.push_back({Lifetime::Normal(11, 1e-6), 1, 1, {{.hours = 1}}});
  plant.kinds.push_back({Lifetime::Normal(12, 1e-6), 1, 1, {{.hours = 1, .cost = 1}}, 1});
  plant.kinds.push_back({.life = Lifetime::Normal(99, 1e-6), .modes = {{}}, .pm_hours = 1});
  const Tally tally = OneHistory(plant, {40, {{}, {}, {.stocked = false}, {11, 50}}});
  EXPECT_EQ(tally.waits_for_parts, 1);
  EXPECT_EQ(tally.waits_for_labour, 2);
  EXPECT_EQ(tally.delayed, 2);
  EXPECT_EQ(tally.postponed_pms, 1);
}

TEST(Simulator, StartsALongJobOnlyIfHoursMayCarryOver) {
  Plant plant = ClockworkPlant({.hours = 41, .waiting_loss = 1}, 20);
  EXPECT_EQ(OneHistory(plant, {40, {{}}}).loss, 0);
  plant.whole_jobs = true;
  EXPECT_NEAR(OneHistory(plant, {40, {{}}}).loss, 10, 1e-4);
}

TEST(Simulator, StartsAnEmergencyAtOnceAndMakesOthersWait) {
  // Its 100 hours on day 10 are those of the weeks that end on days 14 and 21, and half the next.
  Plant plant = ClockworkPlant({.hours = 100, .waiting_loss = 1, .emergency = true}, 25);
  plant.whole_jobs = true;
  plant.kinds.push_back({Lifetime::Normal(15, 1e-6), 1, 1, {{.hours = 5, .waiting_loss = 1}}});
  const Policy policy{40, {{}, {}}};
  Simulator simulator(plant, policy, 1);
  simulator.Run(0);
  EXPECT_EQ(simulator.by_kind()[0].loss, 0);
  EXPECT_NEAR(simulator.by_kind()[1].loss, 21 - 15, 1e-4);
}

TEST(Simulator, ChargesARushOrderOnlyForAPartThatIsNotStocked) {
  Plant plant = ClockworkPlant({.cost = 5}, 25);
  plant.kinds[0].rush_order_cost = 100;
  EXPECT_EQ(OneHistory(plant, {40, {{}}}).corrective, 2 * 5);
  EXPECT_EQ(OneHistory(plant, {40, {{.stocked = false}}}).corrective, 2 * 105);
}

TEST(Simulator, RenewsAUnitAtEachPm) {
  Plant plant = ClockworkPlant({.cost = 5}, 50);
  plant.kinds[0].pm_cost = 1;
  const Tally tally = OneHistory(plant, {40, {{.first_pm = 3, .pm_interval = 9}}});
  EXPECT_EQ(tally.preventive, 6);
  EXPECT_EQ(tally.failures, 0);
}

// A PM draws no new random number, which must not tie one life to the next.
TEST(Simulator, FailsAsOftenUnderPmAsIndependentLivesDo) {
  const Lifetime life = Lifetime::Weibull(10, 2);
  const Plant plant{
      .kinds = {{life, 1, 1, {{}}}}, .horizon = 80, .drop_pm_within = 0, .starts_new = true};
  const Policy policy{40, {{.first_pm = 8, .pm_interval = 8}}};
  Simulator simulator(plant, policy, 1);
  RandomStream random(2);
  SampleMean gap;
  for (uint64_t history = 0; history < 10'000; ++history) {
    double failures = 0;
    for (int interval = 0; interval < 10; ++interval) {
      for (double time = 0; (time += life.AgeAtHazard(random.Exponential(1))) < 8;) ++failures;
    }
    gap.Add(simulator.Run(history).failures - failures);
  }
  EXPECT_NEAR(gap.estimate().value, 0, 4 * gap.estimate().error);
}

// A draw that is made ahead must be neither lost, nor used twice, nor left to the next history. A
// PM that takes no time changes nothing in an exponential life, but hides its failure until then.
TEST(Simulator, GivesEachLifeItsOwnDraw) {
  const std::vector<Mode> modes = {{.up_to = 0.3, .hazardous = true}, {}};
  const Plant plant{.kinds = {{Lifetime::Weibull(20, 1), 5, 1, modes}}, .horizon = 50};
  for (const double interval : {kNever, 9.0}) {
    const Policy policy{40, {{interval, interval}}};
    Simulator simulator(plant, policy, 7);
    for (uint64_t history = 0; history < 200; ++history) {
      Tally expected;
      for (uint32_t unit = 0; unit < 5; ++unit) {
        double time = 0;
        for (uint32_t life = 0;; ++life) {
          const LifeDraw draw(7, history, unit, life);
          time += 20 * draw.hazard;
          if (time >= plant.horizon) break;
          expected += {.failures = 1, .hazards = draw.mode <= 0.3 ? 1.0 : 0.0};
        }
      }
      const Tally tally = simulator.Run(history);
      ASSERT_EQ(tally.failures, expected.failures);
      ASSERT_EQ(tally.hazards, expected.hazards);
    }
  }
}

TEST(Simulator, AllocatesNothingInAHistory) {
  const Plant plant{.kinds = {{Lifetime::Weibull(20, 2), 30, 1, {{.hours = 30, .cost = 1}}, 5, 2}},
                    .horizon = 365};
  const Policy policy{40, {{3, 10}}};
  const size_t at_first = allocations;
  Simulator simulator(plant, policy, 1);
  const size_t when_made = allocations;
  if (when_made == at_first) GTEST_SKIP() << "allocations are not counted in this build";
  Tally sum;
  for (uint64_t history = 0; history < 50; ++history) sum += simulator.Run(history);
  EXPECT_EQ(allocations, when_made);
  EXPECT_GT(sum.delayed, 50 * 30);
}

}  // namespace
}  // namespace steelyard::numerics::maintenance
