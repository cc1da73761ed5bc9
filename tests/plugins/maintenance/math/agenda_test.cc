#include <gtest/gtest.h>

#include <array>

#include "plugins/maintenance/math/agenda.h"

namespace steelyard::numerics::maintenance {
namespace {

TEST(Agenda, GivesTheFirstOfTheEarliestEvents) {
  // So few that ties are common, and two of them are neighbours among the doubles.
  const std::array choices = {0.0, -0.0, 1e-310, 7.0, std::nextafter(7.0, 8.0), 1e300, kNever};
  RandomStream random(1);
  for (uint32_t count = 1; count <= 35; ++count) {
    Agenda agenda(count);
    std::vector<double> times(count);
    for (int step = 0; step < 600; ++step) {
      const auto any_time = [&] { return choices.at(random.Below(choices.size())); };
      if (step % 200 == 0) {
        std::ranges::generate(times, any_time);
        agenda.Fill([&](uint32_t unit) { return times[unit]; });
      } else {
        const uint32_t unit = step % 4 == 0 ? random.Below(count) : agenda.first().unit;
        times[unit] = any_time();
        agenda.Move(unit, times[unit]);
      }
      const auto earliest = std::ranges::min_element(times);
      ASSERT_EQ(agenda.first().time, *earliest);
      ASSERT_EQ(agenda.first().unit, earliest - times.begin());
    }
  }
}

}  // namespace
}  // namespace steelyard::numerics::maintenance
