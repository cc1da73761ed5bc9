#include "framework/study/rivals.h"

#include "framework/evaluation/every_design.h"

namespace steelyard {
namespace {

constexpr size_t kMostRivals = 9;
constexpr double kSecondsForRivals = 5;
// 80 MB.
constexpr double kMostChoicesOfCandidates = 2e7;

// Both give the choices of one design after the other, without the winner.
std::vector<uint32_t> AllOtherDesigns(const Space& space, const std::vector<uint32_t>& winner) {
  std::vector<uint32_t> choices;
  ForEveryDesign(space, [&](const std::vector<uint32_t>& design) {
    if (design != winner) choices.insert(choices.end(), design.begin(), design.end());
  });
  return choices;
}

std::vector<uint32_t> SingleChanges(const Space& space, const std::vector<uint32_t>& winner) {
  std::vector<uint32_t> choices;
  for (size_t d = 0; d < winner.size(); ++d) {
    for (uint32_t option = 0; option < space.option_count(d); ++option) {
      if (option == winner[d]) continue;
      choices.insert(choices.end(), winner.begin(), winner.end());
      choices[choices.size() - winner.size() + d] = option;
    }
  }
  return choices;
}

}  // namespace

Rivals FindRivals(const Study& study, const std::vector<uint32_t>& winner, uint64_t seed) {
  const Space space(study.space->abi());
  if (space.ScenarioCount() < 2) return {};
  const Evaluator::Plan plan = study.evaluator->MakePlan(study.goals.Metrics());
  const auto affordable = [&](double count) {
    return count * plan.seconds_per_scenario <= kSecondsForRivals &&
           count * static_cast<double>(winner.size()) <= kMostChoicesOfCandidates;
  };
  Rivals rivals{.of_all = affordable(space.ScenarioCount())};
  if (!rivals.of_all && !affordable(space.total_option_count())) return rivals;

  const std::vector<uint32_t> choices =
      rivals.of_all ? AllOtherDesigns(space, winner) : SingleChanges(space, winner);
  const size_t count = choices.size() / winner.size();
  std::vector<double> values;
  study.evaluator->Evaluate(plan, count, choices.data(), seed, values);
  const auto value_of = [&](size_t metric, size_t row) {
    return values[(std::ranges::find(plan.metrics, metric) - plan.metrics.begin()) * count + row];
  };

  const Objective& objective = study.goals.objectives.front();
  std::vector<std::pair<double, size_t>> by_loss;
  for (size_t row = 0; row < count; ++row) {
    const bool feasible =
        study.goals.MeetsAllLimits([&](size_t metric) { return value_of(metric, row); });
    const double value = value_of(objective.metric, row);
    if (feasible && !objective.IsInfinitelyBad(value))
      by_loss.emplace_back(objective.LeastLoss(value, value), row);
  }
  std::ranges::sort(by_loss);
  by_loss.resize(std::min(by_loss.size(), kMostRivals));
  for (const auto& [loss, row] : by_loss) {
    const auto design = std::span(choices).subspan(row * winner.size(), winner.size());
    rivals.designs.emplace_back(design.begin(), design.end());
  }
  return rivals;
}

}  // namespace steelyard
