#include "plugins/fault_tree/criteria/whole_tree.h"

#include <mutex>
#include <utility>

#include "plugins/fault_tree/criteria/linear_top.h"
#include "plugins/fault_tree/criteria/mission_metrics.h"
#include "plugins/fault_tree/criteria/shared_diagram/shared_diagram.h"
#include "plugins/fault_tree/criteria/tree_details.h"
#include "plugins/fault_tree/math/top_intervals.h"

namespace steelyard::fault_tree {
namespace {

trees::Settings ReadSettings(const Host& host) {
  trees::Settings settings{ReadLogicSettings(host)};
  settings.state_limit = host.config()["state_limit"].Whole();
  settings.histories = host.config()["histories"].Whole();
  settings.simulate = host.config()["simulate"].Flag();
  settings.clusters = !GoesWithout(host, "CLUSTERS");
  settings.reuse = !GoesWithout(host, "REUSE");
  settings.state_reduction = !GoesWithout(host, "STATE_REDUCTION");
  settings.order_reduction = !GoesWithout(host, "ORDER_REDUCTION");
  return settings;
}

std::vector<uint32_t> VaryingEvents(const std::vector<trees::Upgrade>& upgrades) {
  std::vector<uint32_t> varying;
  for (const trees::Upgrade& upgrade : upgrades)
    varying.insert(varying.end(), upgrade.events.begin(), upgrade.events.end());
  return varying;
}

class WholeTree : public TopAnalysis {
 public:
  WholeTree(const CriterionSetup& setup, const TreeModel& model)
      : host_(setup.host()), space_(setup.space()), model_(model), settings_(ReadSettings(host_)) {
    const trees::Lives lives = DemandingLives();
    trees::Decomposition parts = Guarded(
        [&] { return trees::DecomposeChecked(model_.tree, lives, trees::GrainOf(settings_)); });
    model_.WarnOfRepeatedTriggers(parts.leaves);

    double seconds = 1e-6 + 2e-8 * parts.formula.size();
    for (const trees::Cluster& cluster : parts.clusters) {
      const bool ages = std::ranges::any_of(
          cluster.origins, [&](uint32_t event) { return model_.lives[event].Ages(); });
      seconds +=
          (ages || settings_.simulate ? 1e-7 * static_cast<double>(settings_.histories) : 1e-6) *
          cluster.tree.size();
    }
    // With tests or repair, a metric over the mission is likely to be asked for, which costs more.
    const auto is_maintained = [](const trees::Life& life) { return life.part != nullptr; };
    if (std::ranges::any_of(lives, is_maintained)) seconds *= 100;
    setup.SetSecondsPerScenario(seconds);
    if (!model_.upgrades.empty() && !settings_.simulate)
      top_modules_.emplace(parts, model_.lives, model_.upgrades, model_.mission_time);
    for (const Column metric : {kTopEvent, kTopEventMin, kAverage, kFrequency, kUnreliability}) {
      if (!parts.coherent || settings_.simulate) setup.DropBounds(metric);
    }
    // With upgrades, the solver has other lives to check.
    if (model_.upgrades.empty()) checked_parts_ = std::move(parts);
  }

  void Prepare(const Wanted& wanted) override {
    for (size_t column = 0; column < kGate; ++column) wanted_[column] = wanted[column] ? 1 : 0;
    try {
      MakeSolver();
    } catch (const numerics::TooLarge&) {
      PreparePastLimit(wanted);
      if (!solver_) return;
    }
    designs_.emplace(*solver_, model_.lives, model_.upgrades, model_.mission_time);
    if (wanted[kMttf] || wanted[kMttfError]) RequireTimeOfFailure();
    Guarded([&] { mission_.emplace(host_, *designs_, wanted); });
    if (!wanted[kCutSets]) return;
    if (!solver_->parts().clusters.empty()) {
      host_.config().Refuse(
          "cut_sets is not defined where the order of failures matters; --details lists the "
          "leading sequences");
    }
    if (CutSets() == nullptr) RefuseAsTooLarge(host_, "the cut sets");
    cut_set_count_ = CutSets()->Count();
  }

  void Evaluate(const Scenario& scenario) const override {
    trees::TopEvent top;
    Guarded([&] {
      if (intervals_) top = intervals_->Evaluate(scenario.choices());
      if (solver_ && !intervals_) top = designs_->Evaluate(scenario.choices(), scenario.seed());
      SetTopEvent(top, scenario);
      if (solver_) SetOtherMetrics(host_, *designs_, *mission_, scenario, top.ties);
    });
    Warn(top);
  }

  void EvaluateDraw(const DrawnTree& drawn, const Host& host, const Batch& batch) const override {
    // How a dynamic part with several outputs is split depends on its lives.
    const auto has_one_output = [](const trees::Cluster& one) { return one.outputs.size() == 1; };
    drawn.Solve([&] {
      if (intervals_) {
        const trees::TopIntervals own(drawn.model().tree, drawn.lives(), drawn.upgrades(),
                                      drawn.model().mission_time, ReadSettings(host_),
                                      &*intervals_);
        for (size_t row = 0; row < batch.size(); ++row)
          SetTopEvent(own.Evaluate(batch[row].choices()), batch[row]);
      }
      if (!solver_) return;

      std::optional<trees::Solver> fresh;
      if (!drawn.HasTreeAsWritten() ||
          !std::ranges::all_of(solver_->parts().clusters, has_one_output))
        fresh.emplace(drawn.model().tree, drawn.lives(), VaryingEvents(drawn.upgrades()),
                      settings_);
      const trees::Designs designs(fresh ? *fresh : *solver_, drawn.lives(), drawn.upgrades(),
                                   drawn.model().mission_time);
      const MissionMetrics mission(host, designs, Wanted(wanted_.data()));
      for (size_t row = 0; row < batch.size(); ++row) {
        const Scenario scenario = batch[row];
        if (!intervals_)
          SetTopEvent(designs.Evaluate(scenario.choices(), scenario.seed()), scenario);
        trees::Ties ties;
        SetOtherMetrics(host, designs, mission, scenario, ties);
      }
    });
  }

  void Bound(const BoundBatch& batch) const override {
    if (is_past_limit_ || !solver_->parts().coherent) return;
    for (size_t row = 0; row < batch.size(); ++row) {
      const numerics::InputLists allowed = AllowedOptions(batch, row, model_);
      Guarded([&] {
        SetTopEventBounds(batch, row, [&](bool upper) { return designs_->Bound(allowed, upper); });
        mission_->Bound(batch, row, allowed);
      });
    }
  }

  void Describe(Choices choices, const Details& details) const override {
    if (is_past_limit_) {
      return host_.Note(
          "cut sets, importance and the top event over time need the whole decision "
          "diagram, which passes node_limit");
    }
    DescribeTree(model_, *solver_, designs_->LivesOf(choices), CutSets(),
                 CutSetTables::ByProbability(host_), details);
  }

  CutSetSources CutSetsIn(Choices choices, uint64_t seed) const override {
    if (is_past_limit_ || CutSets() == nullptr) RefuseAsTooLarge(host_, "the cut sets");
    return [=, this](const auto& visit) {
      visit(CutSetsOfTop(model_, *solver_, designs_->LivesOf(choices), *CutSets(), seed));
    };
  }

  uint32_t OffersLinear(LinearGoal goal) const override {
    const bool applies =
        top_modules_ && !is_past_limit_ && goal.column == kTopEvent && goal.WantsLow();
    return applies ? LinearOfferOf(*top_modules_) : 0;
  }
  void WriteSum(const LinearSum& sum) const override {
    const auto tables = Guarded([&] { return top_modules_->Tabulate(*solver_, *designs_); });
    WriteTopAsSum(*top_modules_, tables, solver_->parts().leaves.size(), space_, sum);
  }
  void OwnValues(Choices choices, double* values) const override {
    SetCombinationVariables(*top_modules_, choices, values);
  }

 private:
  template <class Call>
  std::invoke_result_t<Call> Guarded(const Call& call) const {
    try {
      return call();
    } catch (const trees::Refusal& refusal) {
      model_.Refuse(refusal);
    } catch (const numerics::TooLarge&) {
      RefuseAsTooLarge(host_, "the tree");
    }
  }

  // Throws TooLarge.
  void MakeSolver() {
    try {
      solver_.emplace(model_.tree, model_.lives, VaryingEvents(model_.upgrades), settings_,
                      std::exchange(checked_parts_, std::nullopt));
    } catch (const trees::Refusal& refusal) {
      model_.Refuse(refusal);
    }
  }

  // The top event gets a proven interval. All else that is wanted is simulated, and so is the top
  // event if a dynamic part has no exact value to put into the interval.
  void PreparePastLimit(const Wanted& wanted) {
    is_past_limit_ = true;
    if (wanted[kCutSets]) RefuseAsTooLarge(host_, "the cut sets");
    if (wanted[kFrequency]) RefuseAsTooLarge(host_, "the frequency");
    try {
      intervals_.emplace(model_.tree, model_.lives, model_.upgrades, model_.mission_time,
                         settings_);
    } catch (const trees::Refusal&) {
      intervals_.reset();
    }
    const auto is_wanted = [&](Column metric) { return wanted[metric]; };
    const auto others = {kMttf,         kMttfError,     kAverage,
                         kAverageError, kUnreliability, kUnreliabilityError};
    if (intervals_ && std::ranges::none_of(others, is_wanted)) return;
    settings_.simulate = true;
    Guarded([&] { MakeSolver(); });
  }

  static void SetTopEvent(const trees::TopEvent& top, const Scenario& scenario) {
    scenario.Set(kTopEvent, top.chance.yes);
    scenario.Set(kTopEventMin, top.least);
    scenario.Set(kTopEventError, top.error);
    scenario.Set(kTopEventMinError, top.least_error);
    scenario.Set(kTopEventLower, top.lower);
    scenario.Set(kTopEventUpper, top.upper);
  }

  void SetOtherMetrics(const Host& host, const trees::Designs& designs,
                       const MissionMetrics& mission, const Scenario& scenario,
                       trees::Ties& ties) const {
    scenario.Set(kCutSets, cut_set_count_);
    if (scenario.Wants(kMttf) || scenario.Wants(kMttfError)) {
      const numerics::Estimate mttf = trees::MeanTimeToFailure(
          designs.solver(), designs.LivesOf(scenario.choices()), scenario.seed(), ties);
      scenario.Set(kMttf, mttf.value);
      scenario.Set(kMttfError, mttf.error);
      if (mttf.error > 0) WarnOfSimulation(host, "mttf");
    }
    mission.Evaluate(scenario, ties);
  }

  trees::Lives DemandingLives() const {
    return trees::MostDemandingLives(model_.lives, model_.upgrades);
  }

  void RequireTimeOfFailure() const {
    const trees::Lives lives = DemandingLives();
    for (const uint32_t event : trees::EventsOf(solver_->parts())) {
      if (lives[event].part)
        model_.Refuse(
            {event, "is tested or repaired, which rules out mttf; ask for unreliability"});
    }
    Guarded([&] { trees::DecomposeChecked(model_.tree, lives, trees::Grain::kWhole); });
  }

  // Null past the node limit.
  const numerics::CutSets* CutSets() const {
    const std::lock_guard lock(mutex_);
    try {
      if (!cut_sets_tried_) cut_sets_.emplace(solver_->logic(), settings_);
    } catch (const numerics::TooLarge&) {
      cut_sets_.reset();
    }
    cut_sets_tried_ = true;
    return cut_sets_ ? &*cut_sets_ : nullptr;
  }

  void Warn(const trees::TopEvent& top) const {
    if (top.error > 0 && !intervals_) WarnOfSimulation(host_, "top_event");
    if (top.error > 0 && intervals_) {
      WarnOfIntervals(
          host_,
          "top_event is the middle of a proven interval, from top_event_lower to top_event_upper");
    }
    if (top.unseen) {
      host_.Warn(
          "no history reached the top, so top_event is only the size of what may have been missed");
    }
    if (top.least < top.chance.yes) {
      host_.Warn(
          "the result depends on the order in which dependents fail: top_event is the greatest "
          "value, and top_event_min the least");
    }
    if (top.ties.dependents) {
      host_.Warn(
          "the order in which dependents fail may matter; the simulation lets them fail in the "
          "order of the tree, so it gives one value between the extremes");
    }
    if (top.ties.claims) host_.Warn(kClaimTie);
  }

  Host host_;
  Space space_;
  const TreeModel& model_;
  trees::Settings settings_;
  std::optional<TopModules> top_modules_;
  // Until the solver takes them.
  std::optional<trees::Decomposition> checked_parts_;
  bool is_past_limit_ = false;
  std::optional<trees::TopIntervals> intervals_;
  // These three are missing if the intervals give all that is wanted.
  std::optional<trees::Solver> solver_;
  std::optional<trees::Designs> designs_;
  std::optional<MissionMetrics> mission_;
  std::array<uint8_t, kGate> wanted_{};
  double cut_set_count_ = 0;
  mutable std::mutex mutex_;
  mutable bool cut_sets_tried_ = false;
  mutable std::optional<numerics::CutSets> cut_sets_;
};

}  // namespace

std::unique_ptr<TopAnalysis> AnalyseTop(const CriterionSetup& setup, const TreeModel& model) {
  return std::make_unique<WholeTree>(setup, model);
}

}  // namespace steelyard::fault_tree
