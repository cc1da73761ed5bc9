#include "framework/sweep/sweep_point.h"

#include "framework/study/recommendation.h"
#include "framework/study/run_study.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using proto::Search;
using proto::SweepPoint;

// Nothing if the swept value has taken one of its options away.
std::optional<std::vector<uint32_t>> ChoicesIn(const Study& study, const SweepPoint& point) {
  std::vector<uint32_t> choices;
  for (const auto& decision : study.space->decisions()) {
    const auto choice = point.choices().find(decision.name);
    if (choice == point.choices().end()) return std::nullopt;
    const auto option = std::ranges::find(decision.labels, choice->second);
    if (option == decision.labels.end()) return std::nullopt;
    choices.push_back(static_cast<uint32_t>(option - decision.labels.begin()));
  }
  return choices;
}

// Returns whether the rival has taken the place of the winner in `point`.
bool KeepIfTied(const SweepPoint& rival, const Study& study, SweepPoint& point) {
  const std::optional<std::vector<uint32_t>> choices = ChoicesIn(study, rival);
  if (!choices) return false;
  const Evaluator& evaluator = *study.evaluator;
  const std::vector<size_t> reported = ReportedMetrics(study);
  std::vector<double> values;
  evaluator.Evaluate(evaluator.MakePlan(reported), 1, choices->data(), study.final_seed, values);
  const auto value_of = [&](size_t metric) {
    return values[std::ranges::lower_bound(reported, metric) - reported.begin()];
  };
  if (!study.goals.MeetsAllLimits(value_of)) return false;
  for (const Objective& objective : study.goals.objectives) {
    const double own = value_of(objective.metric);
    const double best = point.metrics().at(evaluator.metrics()[objective.metric].name);
    const double allowed = SY_TIE_TOLERANCE * std::min(std::abs(own), std::abs(best));
    if (own != best && !(std::abs(own - best) <= allowed)) return false;
  }
  point.set_name(rival.name());
  *point.mutable_choices() = rival.choices();
  for (const size_t metric : reported) {
    const auto entry = point.mutable_metrics()->find(evaluator.metrics()[metric].name);
    if (entry != point.mutable_metrics()->end()) entry->second = value_of(metric);
  }
  return true;
}

bool RestsOnEstimates(const Study& study, const Outcome& outcome) {
  return std::ranges::any_of(study.goals.Metrics(), [&](size_t metric) {
    const size_t index = outcome.MetricIndex(study.evaluator->metrics()[metric].name);
    const std::string& error = outcome.result.metrics(static_cast<int>(index)).error_metric();
    return !error.empty() && std::ranges::any_of(outcome.metrics[outcome.MetricIndex(error)],
                                                 [](double value) { return value != 0; });
  });
}

std::string WhyNoWinner(const Outcome& outcome) {
  std::vector<std::string> conflict;
  for (const proto::Constraint& constraint : outcome.result.search().conflict())
    conflict.push_back(Describe(constraint));
  if (!conflict.empty())
    return Listed(conflict) + " could not be met" + (conflict.size() > 1 ? " together" : "");
  return std::string(outcome.ReasonOf(outcome.order.front()));
}

// A sweep shows no ranking, so it passes over what is said of that or of other designs.
std::vector<std::string> WarningsOnWinner(const Study& study, const Outcome& outcome) {
  std::vector<std::string> warnings = study.CollectRemarks().warnings;
  const uint32_t row = outcome.LeadingRow();
  const std::string name = Quoted(outcome.names[row]);
  for (std::string warning : outcome.result.warnings()) {
    const size_t at = warning.find(name);
    if (at == std::string::npos ||
        std::ranges::count(outcome.result.ranking().doubts(), warning) > 0)
      continue;
    // The name of a design that was found holds only in its own ranking.
    if (row >= study.scenarios.size()) warning.replace(at, name.size(), "the winner");
    warnings.push_back(std::move(warning));
  }
  return warnings;
}

}  // namespace

SweepTrial SearchAt(double value, Study& study, std::optional<double> time_limit,
                    std::span<const SweepPoint* const> rivals) {
  study.ranking.robustness = false;
  study.uncertain.samples = 0;
  const Outcome outcome = RunStudy(study, {.time_limit = time_limit});
  const Search& search = outcome.result.search();

  SweepTrial trial{.warnings = WarningsOnWinner(study, outcome)};
  SweepPoint& point = trial.point;
  point.set_value(value);
  point.set_status(search.status());
  point.set_gap(search.gap());
  point.set_cut_short(search.cut_short());
  point.set_proved(search.status() == Search::OPTIMAL || search.status() == Search::INFEASIBLE ||
                   (search.status() == Search::EVALUATED && !RestsOnEstimates(study, outcome)));

  const std::optional<uint32_t> row = RecommendedRow(outcome);
  if (!row) {
    point.set_reason(WhyNoWinner(outcome));
    return trial;
  }
  const proto::Result::Scenario winner = outcome.ScenarioMessage(*row);
  point.set_feasible(true);
  if (*row < study.scenarios.size()) point.set_name(winner.name());
  *point.mutable_choices() = winner.choices();
  *point.mutable_metrics() = winner.metrics();
  for (const SweepPoint* rival : rivals) {
    if (rival->feasible() && (HaveSameWinner(*rival, point) || KeepIfTied(*rival, study, point)))
      break;
  }
  return trial;
}

void YieldIfTied(const SweepPoint& rival, Study& study, SweepPoint& point) {
  study.evaluator->Prepare(study.evaluator->MakePlan(ReportedMetrics(study)));
  study.final_seed = study.seed;
  KeepIfTied(rival, study, point);
}

bool HaveSameWinner(const SweepPoint& first, const SweepPoint& second) {
  return first.feasible() == second.feasible() && WasRefused(first) == WasRefused(second) &&
         first.choices_size() == second.choices_size() &&
         std::ranges::all_of(first.choices(), [&](const auto& choice) {
           const auto other = second.choices().find(choice.first);
           return other != second.choices().end() && other->second == choice.second;
         });
}

}  // namespace steelyard
