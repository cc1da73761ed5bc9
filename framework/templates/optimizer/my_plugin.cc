// An optimizer proposes scenarios, and the host evaluates them. This one tries random ones.

#include <random>

#include "steelyard/optimizer.h"

namespace {

class MyPluginOptimizer {
 public:
  static constexpr steelyard::PluginInfo kInfo = {"my_plugin", "0.1.0", "Tries random designs",
                                                  "my_plugin.Config"};

  MyPluginOptimizer(const steelyard::Host& host, const steelyard::Problem& problem)
      : tries_(host.config()["tries"].Whole()) {
    if (problem.objective_count() > 1) host.config().Refuse("my_plugin takes one objective");
  }

  steelyard::SearchOutcome Run(const steelyard::Search& search) const {
    const steelyard::Space space = search.problem().space();
    std::mt19937_64 random(search.seed());
    std::vector<uint32_t> choices(space.decision_count()), best;
    // The objective, where lower is better, and then the constraints.
    std::vector<double> values;
    double least = 0;
    for (uint32_t done = 0; done < tries_; ++done) {
      for (size_t d = 0; d < choices.size(); ++d)
        choices[d] = static_cast<uint32_t>(random() % space.option_count(d));
      if (!search.Evaluate(1, choices, values)) break;  // Ctrl-C, or the time limit.
      if (search.problem().Violation(values) > 0 || (!best.empty() && values[0] >= least)) continue;
      best = choices;
      least = values[0];
    }
    if (!best.empty()) search.Keep(best);
    return {.proved = false};
  }

 private:
  uint32_t tries_;
};

}  // namespace

STEELYARD_OPTIMIZER(MyPluginOptimizer)
