#include "framework/study/run_study.h"

#include <fmt/core.h>

#include "framework/evaluation/conflict.h"
#include "framework/evaluation/estimates.h"
#include "framework/study/design_labels.h"
#include "framework/study/details_step.h"
#include "framework/study/provenance.h"
#include "framework/study/recommendation.h"
#include "framework/study/rivals.h"
#include "framework/study/uncertainty_step.h"
#include "framework/study/wording.h"
#include "framework/support/digits.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

constexpr size_t kScenariosWithRemarks = 1000;
// Any odd constant would do: the final figures need other random numbers than the search saw.
constexpr uint64_t kFreshSeedOffset = 0x9E3779B97F4A7C15;

// The metrics that the case names in `show`, an objective or a constraint.
std::set<size_t> NamedMetrics(const Study& study) {
  std::set<size_t> named(study.shown.begin(), study.shown.end());
  for (const size_t metric : study.goals.Metrics()) named.insert(metric);
  return named;
}

class StudyRun {
 public:
  StudyRun(Study& study, const RunOptions& options)
      : study_(study),
        options_(options),
        evaluator_(*study.evaluator),
        reported_(ReportedMetrics(study)),
        plan_(evaluator_.MakePlan(reported_)),
        seed_(study.seed + (options.fresh_seed ? kFreshSeedOffset : 0)),
        outcome_{NewResult(study.seed)} {}

  Outcome Run() {
    DescribeCase();
    if (!options_.checkpoint.empty()) OpenCheckpoint();
    evaluator_.Prepare(plan_);
    for (const ListedScenario& scenario : study_.scenarios)
      AddRow(scenario.name, scenario.choices, false);
    outcome_.result.mutable_search()->set_evaluations(study_.scenarios.size());
    if (study_.optimizer) Search();
    study_.final_seed = seed_;
    EvaluateRows();
    if (study_.optimizer) SettleStatus();
    WarnOfEstimatesWithoutError();
    WarnIfNothingIsReported();
    DropIdleErrors();

    RankOutcome(study_.ranking, outcome_);
    if (outcome_.ranked_count() == 0) {
      const auto nearest = std::ranges::find(outcome_.order, nearest_row_);
      std::rotate(outcome_.order.begin(), nearest, nearest + 1);
    }
    AddRemarks();
    AddRecommendation();
    if (options_.details) AddDetails();
    AddUncertainty(study_, plan_, options_.most_draws, outcome_);
    const Remarks remarks = study_.CollectRemarks();
    outcome_.result.mutable_warnings()->Add(remarks.warnings.begin(), remarks.warnings.end());
    outcome_.result.mutable_notes()->Add(remarks.notes.begin(), remarks.notes.end());
    RecordProvenance(study_, *outcome_.result.mutable_provenance());
    return std::move(outcome_);
  }

 private:
  const std::string& NameOf(size_t metric) const { return evaluator_.metrics()[metric].name; }
  Choices ChoicesOf(size_t row) const {
    return Choices(choices_).subspan(row * study_.space->size(), study_.space->size());
  }
  const std::vector<double>& ColumnOf(size_t metric) const {
    return outcome_.metrics[std::ranges::lower_bound(reported_, metric) - reported_.begin()];
  }

  void Fill(const Limit& limit, proto::Constraint& constraint) const {
    constraint.set_metric(NameOf(limit.metric));
    limit.is_maximum ? constraint.set_max(limit.value) : constraint.set_min(limit.value);
  }

  void DescribeCase() {
    proto::Result& result = outcome_.result;
    result.set_title(study_.root.Text("title"));
    if (study_.baseline) result.set_baseline(study_.scenarios[*study_.baseline].name);
    result.mutable_search()->set_designs(Space(study_.space->abi()).ScenarioCount());
    for (const auto& decision : study_.space->decisions()) result.add_decisions(decision.name);
    for (const Limit& limit : study_.goals.limits) Fill(limit, *result.add_constraints());
    for (const size_t metric : study_.shown) result.add_show(NameOf(metric));
    for (const size_t metric : reported_) {
      const MetricInfo& info = evaluator_.metrics()[metric];
      proto::Result::Metric& entry = *result.add_metrics();
      entry.set_name(info.name);
      entry.set_unit(info.unit);
      entry.set_description(info.description);
      entry.set_direction(static_cast<proto::Direction>(info.direction));
      if (const std::optional<size_t> error = evaluator_.ErrorOf(metric))
        entry.set_error_metric(NameOf(*error));
    }
  }

  void AddRow(const std::string& name, Choices choices, bool found) {
    outcome_.names.push_back(name);
    outcome_.found.push_back(found);
    choices_.insert(choices_.end(), choices.begin(), choices.end());
  }

  void AddUnlessListed(const std::vector<uint32_t>& choices, bool found) {
    const auto listed = std::ranges::find(study_.scenarios, choices, &ListedScenario::choices);
    const bool is_new = listed == study_.scenarios.end();
    const size_t row = is_new ? outcome_.names.size() : listed - study_.scenarios.begin();
    if (is_new) AddRow(found ? "" : NearestName(), choices, found);
    outcome_.found[row] = found;
    nearest_row_ = row;
  }

  std::string NearestName() const {
    return std::ranges::count(outcome_.names, "nearest") == 0 ? "nearest" : "";
  }

  void OpenCheckpoint() {
    proto::Provenance versions;
    RecordPlugins(study_, versions);
    checkpoint_ = std::make_unique<Checkpoint>(options_.checkpoint, kFormat, CaseHash(study_),
                                               versions, evaluator_, *study_.control.log());
  }

  void Search() {
    study_.control.StartTimeLimit(options_.time_limit);
    findings_ = SearchSession(*study_.problem, seed_, study_.control)
                    .Run(*study_.optimizer, checkpoint_.get());
    std::vector<std::vector<uint32_t>>& kept = findings_.kept;
    // An optimizer that was cut short may not have handed over what it had.
    if (kept.empty() && findings_.least_violation == 0) kept.push_back(*findings_.nearest);
    // Fresh random numbers may put another of these first.
    for (const auto& [value, choices] : findings_.finalists) kept.push_back(choices);
    std::ranges::sort(kept);
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    for (const std::vector<uint32_t>& choices : kept) AddUnlessListed(choices, true);
    if (kept.empty()) {
      const std::vector<bool> conflict =
          FindConflict(*study_.problem, study_.goals.limits, *study_.optimizer, findings_, seed_,
                       study_.control);
      for (size_t i = 0; i < conflict.size(); ++i) {
        if (conflict[i])
          Fill(study_.goals.limits[i], *outcome_.result.mutable_search()->add_conflict());
      }
      AddUnlessListed(findings_.nearest.value_or(std::vector<uint32_t>(study_.space->size())),
                      false);
    }
    study_.control.WindUp();
    if (!findings_.noisy) TryAnotherSeed();
    if (findings_.noisy) {
      // The search favours designs that its own random numbers flatter.
      seed_ += kFreshSeedOffset;
      outcome_.result.add_notes(
          "The search compared estimates, so nothing is proved. The figures shown come from fresh "
          "random numbers.");
    } else if (kept.size() == 1 && !findings_.cut_short) {
      AddRivals(kept.front());
    }
  }

  void AddRivals(const std::vector<uint32_t>& winner) {
    const UncertainData& data = study_.uncertain;
    if (data.samples == 0 || !data.HasInputs() || study_.goals.objectives.size() != 1) return;
    const Rivals rivals = FindRivals(study_, winner, seed_);
    if (rivals.designs.empty()) return;
    for (const std::vector<uint32_t>& choices : rivals.designs) {
      if (std::ranges::count(study_.scenarios, choices, &ListedScenario::choices) == 0)
        AddRow("", choices, false);
    }
    outcome_.result.add_notes(fmt::format(
        "The search is not repeated for each draw. Its winner is drawn against the next best {}, "
        "and one that is not among them could also come first.",
        rivals.of_all ? "designs" : "designs that differ from it in one choice"));
  }

  // A criterion may draw random numbers without giving any error.
  void TryAnotherSeed() {
    std::vector<std::vector<uint32_t>> scenarios;
    if (findings_.nearest) scenarios.push_back(*findings_.nearest);
    if (!findings_.kept.empty()) scenarios.push_back(findings_.kept.front());
    scenarios.insert(scenarios.end(), findings_.sample.begin(), findings_.sample.end());
    undeclared_estimates_ = FindUndeclaredEstimates(evaluator_, study_.goals.Metrics(), scenarios,
                                                    seed_, seed_ + kFreshSeedOffset);
    findings_.noisy = !undeclared_estimates_.empty();
  }

  bool IsZeroThroughout(size_t metric) const {
    return std::ranges::all_of(ColumnOf(metric), [](double value) { return value == 0; });
  }

  void WarnIfNothingIsReported() {
    const std::vector<MetricInfo>& metrics = evaluator_.metrics();
    const auto last = std::find_if(metrics.rbegin(), metrics.rend(),
                                   [](const MetricInfo& info) { return info.error_of.empty(); });
    if (!reported_.empty() || last == metrics.rend()) return;
    outcome_.result.add_warnings(
        "the case names no metric, and its criteria give none unasked; add such as: show: " +
        Quoted(last->name));
  }

  void WarnOfEstimatesWithoutError() {
    std::set<size_t> metrics(undeclared_estimates_.begin(), undeclared_estimates_.end());
    for (const size_t metric : NamedMetrics(study_)) {
      const MetricInfo& info = evaluator_.metrics()[metric];
      if (info.MayBeEstimateWithoutError() && !info.proven_bound &&
          !std::ranges::all_of(info.noise_sources,
                               [&](size_t error) { return IsZeroThroughout(error); }))
        metrics.insert(metric);
    }
    for (const size_t metric : metrics) {
      outcome_.result.add_warnings(NameOf(metric) +
                                   " counts as an estimate, but has no standard error; try other "
                                   "seeds to see how far it moves");
    }
  }

  // What is derived from exact values needs no error beside it, and nor does what is nearly always
  // exact.
  void DropIdleErrors() {
    const std::set<size_t> named = NamedMetrics(study_);
    auto& entries = *outcome_.result.mutable_metrics();
    for (size_t slot = reported_.size(); slot-- > 0;) {
      const size_t error = reported_[slot];
      const MetricInfo& info = evaluator_.metrics()[error];
      if (!(info.propagated || info.seldom) || named.contains(error) || !IsZeroThroughout(error))
        continue;
      const auto place = static_cast<int>(slot);
      entries.erase(entries.begin() + place);
      outcome_.metrics.erase(outcome_.metrics.begin() + place);
      reported_.erase(reported_.begin() + place);
      for (proto::Result::Metric& entry : entries) {
        if (entry.error_metric() == NameOf(error)) entry.clear_error_metric();
      }
    }
  }

  void EvaluateRows() {
    const size_t count = outcome_.names.size();
    std::vector<double> values;
    evaluator_.Evaluate(plan_, count, choices_.data(), seed_, values,
                        [&](size_t row) { return outcome_.names[row]; });
    for (size_t slot = 0; slot < reported_.size(); ++slot) {
      const auto column = std::span(values).subspan(slot * count, count);
      outcome_.metrics.emplace_back(column.begin(), column.end());
    }
    for (size_t d = 0; d < study_.space->size(); ++d) {
      ChoiceColumn& column =
          outcome_.choices.emplace_back(ChoiceColumn{study_.space->decisions()[d].labels});
      for (size_t row = 0; row < count; ++row) column.picks.push_back(ChoicesOf(row)[d]);
    }
    for (size_t row = 0; row < count; ++row) Judge(row);
  }

  void Judge(size_t row) {
    std::vector<std::string> reasons;
    for (const Limit& limit : study_.goals.limits) {
      const double value = ColumnOf(limit.metric)[row];
      if (limit.Excess(value) <= 0) continue;
      reasons.push_back(fmt::format(
          "{} is {}, {} of {}", NameOf(limit.metric), RoundedApart(value, limit.value, 9).first,
          limit.is_maximum ? "above its maximum" : "below its minimum", limit.value));
    }
    outcome_.feasible.push_back(reasons.empty());
    for (const Objective& objective : study_.goals.objectives) {
      if (objective.IsInfinitelyBad(ColumnOf(objective.metric)[row]))
        reasons.push_back(NameOf(objective.metric) + " is infinite");
    }
    if (!reasons.empty()) outcome_.reasons.emplace(row, Listed(reasons, 3));
  }

  void SettleStatus() {
    proto::Search& search = *outcome_.result.mutable_search();
    // A design that could not be evaluated may be the best.
    const bool provable =
        !findings_.noisy && study_.goals.provable && !study_.CollectRemarks().unevaluated;
    const bool proved = findings_.proved && provable;
    bool any_feasible = outcome_.ranked_count() > 0;
    for (size_t row = 0; row < outcome_.names.size(); ++row)
      any_feasible |= outcome_.found[row] && outcome_.feasible[row];
    if (any_feasible) {
      search.clear_conflict();
      search.set_status(proved && !findings_.kept.empty() ? proto::Search::OPTIMAL
                                                          : proto::Search::BEST_FOUND);
    } else {
      search.set_status(proved && findings_.kept.empty() ? proto::Search::INFEASIBLE
                                                         : proto::Search::NONE_FOUND);
    }
    search.set_optimizer(study_.optimizer->plugin().name());
    search.set_picked_by_host(study_.picked_optimizer.has_value());
    search.set_evaluations(findings_.evaluations);
    search.set_nodes(findings_.nodes);
    search.set_gap(provable ? findings_.gap : kInfinity);
    search.set_noisy(findings_.noisy);
    search.set_cut_short(findings_.cut_short);
  }

  void AddRemarks() {
    std::map<std::string, std::vector<std::string>> warned;
    for (const uint32_t row :
         std::span(outcome_.order).first(std::min(outcome_.order.size(), kScenariosWithRemarks))) {
      for (const Evaluator::Plan::Step& step : plan_.steps) {
        const Remarks remarks = step.criterion->Remark(ChoicesOf(row), outcome_.names[row]);
        for (const std::string& note : remarks.notes) outcome_.notes[row].push_back(note);
        for (const std::string& warning : remarks.warnings)
          warned[warning].push_back(Quoted(outcome_.names[row]));
      }
    }
    for (const auto& [warning, names] : warned)
      outcome_.result.add_warnings(Listed(names, 3) + ": " + warning);
  }

  void AddRecommendation() {
    LabelMetrics(study_.model->plugin().name(), outcome_.result);
    LabelDesigns(TodaysChoices(study_), study_.scenarios.size(), outcome_);
    const std::optional<uint32_t> row = RecommendedRow(outcome_);
    Recommend(row ? PlanWork(study_, ChoicesOf(*row)) : WorkOrder(), outcome_);
    if (row) AddCautions(*row);
  }

  void AddCautions(uint32_t row) {
    proto::Result& result = outcome_.result;
    for (size_t slot = 0; slot < reported_.size(); ++slot) {
      const MetricInfo& info = evaluator_.metrics()[reported_[slot]];
      if (!info.caution || info.direction == SY_NO_DIRECTION) continue;
      const double value = outcome_.metrics[slot][row], limit = info.caution->limit;
      if (info.direction == SY_MAXIMIZE ? value >= limit : value <= limit) continue;
      const proto::Result::Metric& metric = result.metrics(static_cast<int>(slot));
      result.mutable_recommendation()->add_cautions(Capitalized(
          fmt::format("{} is {}: {}. Few plants would accept that; check the data, or set a "
                      "constraint on {}.",
                      LabelOf(metric), WithUnit(result, metric, FiguresApart(value, limit).first),
                      info.caution->meaning, info.name)));
    }
  }

  void AddDetails() { outcome_.details = ScenarioDetails(study_, outcome_); }

  Study& study_;
  const RunOptions& options_;
  const Evaluator& evaluator_;
  // Ascending. Until idle errors are dropped, they are the first slots of the plan.
  std::vector<size_t> reported_;
  Evaluator::Plan plan_;
  uint64_t seed_;
  std::unique_ptr<Checkpoint> checkpoint_;
  SearchFindings findings_;
  std::vector<size_t> undeclared_estimates_;
  // What the search gave last. It comes first if no row can be ranked.
  size_t nearest_row_ = 0;
  // Of all rows, one after the other.
  std::vector<uint32_t> choices_;
  Outcome outcome_;
};

}  // namespace

std::vector<size_t> ReportedMetrics(const Study& study) {
  const Evaluator& evaluator = *study.evaluator;
  std::set<size_t> reported = NamedMetrics(study);
  for (size_t metric = 0; metric < evaluator.metrics().size(); ++metric) {
    const MetricInfo& info = evaluator.metrics()[metric];
    if (!info.costly && info.error_of.empty()) reported.insert(metric);
  }
  for (const size_t metric : evaluator.MakePlan({reported.begin(), reported.end()}).metrics) {
    reported.insert(metric);
    if (const std::optional<size_t> error = evaluator.ErrorOf(metric)) reported.insert(*error);
    const std::vector<size_t>& sources = evaluator.metrics()[metric].noise_sources;
    reported.insert(sources.begin(), sources.end());
  }
  return {reported.begin(), reported.end()};
}

Outcome RunStudy(Study& study, const RunOptions& options) { return StudyRun(study, options).Run(); }

}  // namespace steelyard
