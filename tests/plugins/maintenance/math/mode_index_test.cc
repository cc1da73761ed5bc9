#include <gtest/gtest.h>

#include "plugins/maintenance/math/mode_index.h"

namespace steelyard::numerics::maintenance {
namespace {

TEST(ModeIndex, PicksWhatACountOfTheBordersBelowWould) {
  RandomStream random(1);
  for (size_t count = 1; count <= 40; ++count) {
    // Borders on the ends of slices, equal ones, and many within the first slice.
    std::vector<Mode> modes(count);
    for (Mode& mode : modes)
      mode.up_to = random.Below(2) == 0 ? random.Below(9) / 8.0 : std::pow(random.Uniform(), 9);
    std::ranges::sort(modes, {}, &Mode::up_to);

    std::vector<double> numbers = {UniformOf(0), UniformOf(~uint64_t{0})};
    for (int i = 0; i < 200; ++i) numbers.push_back(random.Uniform());
    for (const Mode& mode : modes) {
      numbers.insert(numbers.end(),
                     {std::nextafter(mode.up_to, 0), mode.up_to, std::nextafter(mode.up_to, 1)});
    }
    std::erase(numbers, 1.0);

    const ModeIndex index(modes);
    for (const double number : numbers) {
      const auto is_below = [&](const Mode& mode) { return mode.up_to < number; };
      ASSERT_EQ(index.Pick(number), std::count_if(modes.begin(), modes.end() - 1, is_below));
    }
  }
}

}  // namespace
}  // namespace steelyard::numerics::maintenance
