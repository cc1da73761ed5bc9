#include "plugins/fault_tree/criteria/whole_tree.h"

namespace steelyard::fault_tree {
namespace {

class FaultTree {
 public:
  static constexpr PluginInfo kInfo = {"fault_tree",
                                       "1.1.0",
                                       "The probability of a fault tree's top event",
                                       "steelyard.criteria.FaultTree",
                                       {"fault_tree", "instrumentation"}};
  static constexpr std::array kChanges = {
      ResultChange{"1.1.0",
                   "The metric top_event_min_error is new, and a search over a simulated "
                   "top_event_min is not called proved."},
      ResultChange{"1.1.0",
                   "A top that no history reached is given as no more than the exact parts of the "
                   "tree allow."},
      ResultChange{"1.1.0", "A dynamic tree with like parts may be exact where it was simulated."}};
  static constexpr std::array kMetrics = {
      Metric{"top_event", "Chance of the top event within the life or mission time", "probability",
             SY_MINIMIZE},
      StandardError("top_event_error", "top_event"),
      Metric{"top_event_min",
             "The same under the best order of simultaneous failures; top_event takes the worst",
             "probability", SY_MINIMIZE},
      Metric{"mttf", "The mean time to the top event; infinite if that may never occur", "time",
             SY_MAXIMIZE, true},
      StandardError("mttf_error", "mttf"),
      Exact({"cut_sets", "The number of minimal cut sets", nullptr, SY_MINIMIZE, true}),
      StandardError("top_event_min_error", "top_event_min"),
      Metric{"average", "The mean of top_event over the mission: the PFDavg", "probability",
             SY_MINIMIZE, true},
      StandardError("average_error", "average"),
      Exact({"frequency", "How often the top occurs per unit of time, at the end of the mission",
             "per time", SY_MINIMIZE, true}),
      Metric{"unreliability", "Chance that the top has occurred at least once, despite repair",
             "probability", SY_MINIMIZE, true},
      StandardError("unreliability_error", "unreliability"),
      ProvenBound({"top_event_lower",
                   "A proven lower bound on top_event; equal to it where that is exact",
                   "probability", SY_MINIMIZE}),
      ProvenBound({"top_event_upper",
                   "A proven upper bound on top_event; equal to it where that is exact",
                   "probability", SY_MINIMIZE}),
      Metric{"gate", "The probability of a gate of the fault_tree model", "probability",
             SY_MINIMIZE, true, "GATE"},
      HalfWidth("gate_error", "gate", "GATE")};

  static constexpr std::array kExports = {kCutSetExport};

  explicit FaultTree(const CriterionSetup& setup)
      : host_(setup.host()),
        analysis_(setup.host().model_name() == "fault_tree" ? AnalyseWholeTree(setup)
                                                            : AnalyseWatchedTree(setup)) {
    if (setup.config()["cut_sets"].IsSet()) CutSetAnalysis();
    setup.CautionBeyond(kTopEvent, 0.5, "the top event is more likely than not");
    setup.DropBounds(kMttf);
    setup.DropBounds(kCutSets);
    setup.DropBounds(kTopEventLower);
    setup.DropBounds(kTopEventUpper);
  }

  GoalsAnswer Heed(std::span<Goal> goals, bool /*searching*/) {
    analysis_->CheckGoals(goals);
    return {};
  }
  void Prepare(const Wanted& wanted) { analysis_->Prepare(wanted); }
  void Evaluate(const Scenario& scenario) const { analysis_->Evaluate(scenario); }
  Rebinding Rebind(const std::vector<std::string>& paths) const {
    const auto* analysis = dynamic_cast<const TreeAnalysis*>(analysis_.get());
    return analysis != nullptr ? analysis->Rebind(paths) : nullptr;
  }
  void Bound(const BoundBatch& batch) const { analysis_->Bound(batch); }
  void Describe(Choices choices, const Details& details) const {
    analysis_->Describe(choices, details);
  }

  uint32_t OffersLinear(LinearGoal goal) const { return analysis_->OffersLinear(goal); }
  void WriteSum(LinearGoal /*goal*/, const LinearSum& sum) const { analysis_->WriteSum(sum); }
  void OwnValues(LinearGoal /*goal*/, Choices choices, double* values) const {
    analysis_->OwnValues(choices, values);
  }

  void Export(uint32_t /*index*/, Choices choices, const ExportFile& file) const {
    CutSetTables::ByProbability(host_).Export(CutSetAnalysis().CutSetsIn(choices, file.seed()),
                                              file);
  }

 private:
  const TreeAnalysis& CutSetAnalysis() const {
    const auto* analysis = dynamic_cast<const TreeAnalysis*>(analysis_.get());
    if (analysis == nullptr)
      host_.config()["cut_sets"].Refuse("cut sets are listed only for the fault_tree model");
    return *analysis;
  }

  Host host_;
  std::unique_ptr<Analysis> analysis_;
};

}  // namespace
}  // namespace steelyard::fault_tree

STEELYARD_CRITERION(steelyard::fault_tree::FaultTree)
