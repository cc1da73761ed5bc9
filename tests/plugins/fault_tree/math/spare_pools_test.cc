#include <gtest/gtest.h>

#include "plugins/fault_tree/math/exploration.h"
#include "tests/plugins/fault_tree/math/small_tree.h"

namespace steelyard::numerics::fault_trees {
namespace {

TEST(SparePools, IdenticalSparesAreOnlyCounted) {
  SmallTree t;
  Elements inputs = {t.Rate(2)};
  for (int i = 0; i < 30; ++i) inputs.push_back(t.Rate(2));
  t.Top(t.Spare(inputs));
  // The primary with 0 to 30 spares, a spare with 0 to 29 others, and the end.
  EXPECT_EQ(Explore(t.AsOneCluster(), t.lives, {}).states_met, 31 + 30 + 1U);
  // Hot spares all have to fail.
  EXPECT_NEAR(t.At(1).chance.yes / std::pow(Failed(2), 31), 1, 1e-12);
}

TEST(SparePools, SparesThatDifferOrAreListedDifferentlyStayApart) {
  Settings plain;
  plain.state_reduction = false;
  for (int flaw = 0; flaw < 8; ++flaw) {
    SmallTree t;
    const uint32_t phases = flaw == 1 ? 2 : 1;
    const uint32_t a = t.Event(Erlang(1, phases, 0.5)), c = t.Event(Erlang(1, phases, 0.5));
    const uint32_t b = t.Event(Erlang(flaw == 2 ? 2 : 1, phases, flaw == 3 ? 0.1 : 0.5));
    if (flaw == 4) t.Dependency({t.Rate(1), b});
    if (flaw == 5) t.Dependency({b, c});
    const uint32_t first = t.Spare({t.Rate(1), a, b, c});
    const uint32_t second = flaw == 6   ? t.Spare({t.Rate(3), a, c})
                            : flaw == 7 ? t.Spare({t.Rate(3), a, t.Rate(4, 0), b, c})
                                        : t.Spare({t.Rate(3), a, b, c});
    t.Top(t.Pand({first, second}));
    EXPECT_NEAR(t.At(1).chance.yes, t.At(1, plain).chance.yes, 1e-14) << flaw;
  }
}

}  // namespace
}  // namespace steelyard::numerics::fault_trees
