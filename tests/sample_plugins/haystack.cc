// A criterion whose least value no search can prove. It claims to be slow and is quick, so that a
// limit of counted work is soon reached.

#include "steelyard/criterion.h"

namespace {

class Haystack {
 public:
  static constexpr steelyard::PluginInfo kInfo = {"haystack", "0.1", "For tests"};
  static constexpr std::array kMetrics = {
      steelyard::Metric{"plain", "A number between 1 and 2, with no pattern", nullptr, SY_MINIMIZE},
      steelyard::Metric{"linear", "The same, with cuts that say nothing", nullptr, SY_MINIMIZE}};

  explicit Haystack(const steelyard::CriterionSetup& setup) { setup.SetSecondsPerScenario(0.01); }

  static void Evaluate(const steelyard::Scenario& scenario) {
    // Knuth's multiplier for a linear congruential generator.
    uint64_t bits = 1;
    for (const uint32_t option : scenario.choices()) bits = (bits + option) * 6364136223846793005U;
    for (const uint32_t column : {0, 1})
      scenario.Set(column, 1 + static_cast<double>(bits) * 0x1p-64);
  }

  static void Bound(const steelyard::BoundBatch& batch) {
    for (size_t row = 0; row < batch.size(); ++row) {
      for (const uint32_t column : {0, 1}) batch.Set(column, row, {0.5, 2});
    }
  }

  static uint32_t OffersLinear(steelyard::LinearGoal goal) {
    return goal.column == 1 ? SY_LINEAR_CUTS : 0;
  }
  static void WriteCuts(const steelyard::CutRequest& /*request*/,
                        const steelyard::LinearRows& /*cuts*/) {}
};

}  // namespace

STEELYARD_CRITERION(Haystack)
