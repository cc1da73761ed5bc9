#include "framework/evaluation/conflict.h"

#include <algorithm>

namespace steelyard {

std::vector<bool> FindConflict(const SearchProblem& problem, PluginContext& optimizer,
                               const SearchFindings& failed, uint64_t seed, RunControl& control) {
  std::vector<bool> in_conflict(problem.abi().constraint_count - 1, true);
  if (failed.cut_short) return in_conflict;
  constexpr double kExtraSeconds = 5;
  uint64_t work_left =
      4 * failed.work + static_cast<uint64_t>(kExtraSeconds / problem.abi().seconds_per_scenario);
  for (size_t limit = 0; limit < in_conflict.size() && work_left > 0; ++limit) {
    in_conflict[limit] = false;
    const SearchFindings trial =
        SearchSession(problem, seed, control, {{in_conflict, work_left}}).Run(optimizer);
    in_conflict[limit] = trial.least_violation == 0 || trial.cut_short;
    work_left -= std::min(work_left, trial.work);
  }
  return in_conflict;
}

}  // namespace steelyard
