#include <set>

#include "plugins/case_fields/tree_criterion/analysis.h"
#include "plugins/fault_tree/criteria/event_tree/sequence_details.h"

namespace steelyard::fault_tree {
namespace {

numerics::InputLists ConjunctionsOf(const EventTrees& trees, const std::vector<EventPath>& paths) {
  numerics::InputLists conjunctions;
  conjunctions.reserve(paths.size());
  for (const EventPath& path : paths) conjunctions.push_back(trees.FormulasUpTo(path.last_step));
  return conjunctions;
}

class EventTree {
 public:
  static constexpr PluginInfo kInfo = {"event_tree",
                                       "1.0.0",
                                       "The sequences of event trees, and their risk",
                                       "steelyard.criteria.EventTree",
                                       {"fault_tree"}};
  // The errors are in the order of their metrics.
  enum Column {
    kRisk,
    kSequence,
    kFrequency,
    kTotalFrequency,
    kRiskError,
    kSequenceError,
    kFrequencyError,
    kTotalFrequencyError
  };
  static constexpr std::array kMetrics = {
      Metric{"risk", "The sum over all sequences of frequency times loss", nullptr, SY_MINIMIZE},
      Metric{"sequence", "The probability of a sequence once its initiator has occurred", nullptr,
             SY_MINIMIZE, false, "INITIATOR/SEQUENCE"},
      Metric{"frequency", "That probability times the initiator's frequency", nullptr, SY_MINIMIZE,
             false, "INITIATOR/SEQUENCE"},
      Metric{"total_frequency", "The frequency of a sequence, from all initiators together",
             nullptr, SY_MINIMIZE, false, "SEQUENCE"},
      HalfWidth("risk_error", "risk"),
      HalfWidth("sequence_error", "sequence", "INITIATOR/SEQUENCE"),
      HalfWidth("frequency_error", "frequency", "INITIATOR/SEQUENCE"),
      HalfWidth("total_frequency_error", "total_frequency", "SEQUENCE")};

  static constexpr std::array kExports = {kCutSetExport};

  explicit EventTree(const CriterionSetup& setup)
      : host_(setup.host()), model_(setup.model()), paths_(PathsOf(model_.event_trees)) {
    if (paths_.empty())
      setup.config().Refuse("the model has no initiator that leads to an event tree");
    ReadExplained(host_, trees());
    AddItems(setup);
    const bool averages = setup.config()["average"].Flag();
    if (const std::optional<Origin>& timed = trees().timed_expression; timed && averages) {
      timed->Refuse(
          "this expression depends on the time, which average follows only in events; make it a "
          "basic event, and collect that as a formula");
    }

    if (!trees().HasLosses()) setup.SetOnRequest(kRisk);
    if (trees().initiators.size() == 1) setup.SetOnRequest(kTotalFrequency);
    const auto size = static_cast<double>(model_.tree.size() + trees().steps.size());
    constexpr double kUsualInstants = 100;
    setup.SetSecondsPerScenario((1e-6 + 2e-8 * size) * (averages ? kUsualInstants : 1));
  }

  GoalsAnswer Heed(std::span<Goal> goals, bool /*searching*/) {
    if (std::ranges::count(goals, kRisk, &Goal::column) > 0) RequireLosses();
    return {};
  }

  void Prepare(const Wanted& wanted) {
    if (wanted[kRisk] || wanted[kRiskError]) {
      RequireLosses();
      RemarkOnRisk();
    }
    diagram_.emplace(host_, model_, ConjunctionsOf(trees(), paths_), ReadPathSettings(host_));
    WarnOfTests();
  }

  void Evaluate(const Scenario& scenario) const {
    SetMetrics(model_, paths_, diagram_->Evaluate(scenario.choices()), scenario);
  }

  Rebinding Rebind(const std::vector<std::string>& paths) const {
    if (ChangesSettings(paths)) return nullptr;
    return [this, changes = TreeChanges(host_.model(), model_, paths)](const NewNumbers& numbers,
                                                                       const Batch& batch) {
      EvaluateDraw(DrawnTree(changes, numbers), numbers.host(), batch);
    };
  }

  void Bound(const BoundBatch& batch) const {
    for (size_t row = 0; row < batch.size(); ++row) {
      const numerics::InputLists allowed = AllowedOptions(batch, row, model_);
      const trees::Conjunctions::Bounds bounds = diagram_->Bound(allowed);
      for (const bool upper : {false, true}) {
        const SequenceFigures figures(trees(), paths_, upper ? bounds.upper : bounds.lower,
                                      ExtremeFrequencies(model_, allowed, upper));
        ForEachColumn(figures, [&](Columns columns, double value) {
          if (double* ends = upper ? batch.upper(columns.value) : batch.lower(columns.value))
            ends[row] = value;
        });
      }
    }
  }

  void Describe(Choices choices, const Details& details) const {
    DescribeSequences(host_, model_, paths_, *diagram_, choices, details);
  }

  void Export(uint32_t /*index*/, Choices choices, const ExportFile& file) const {
    ExportCutSetsOfSequences(host_, model_, paths_, *diagram_, choices, file);
  }

 private:
  // Of a metric and of its error.
  struct Columns {
    uint32_t value;
    uint32_t error;
  };
  // A metric, and the sequences whose frequencies add up to it.
  struct FrequencyColumn {
    Columns columns;
    std::vector<uint32_t> sequences;
  };

  const EventTrees& trees() const { return model_.event_trees; }

  void EvaluateDraw(const DrawnTree& drawn, const Host& host, const Batch& batch) const {
    const EventTrees& own = drawn.model().event_trees;
    const auto are_alike = [](const EventTrees::Sequence& a, const EventTrees::Sequence& b) {
      return a.initiator == b.initiator && a.name == b.name;
    };
    if (!std::ranges::equal(own.sequences, trees().sequences, are_alike))
      host.model().Refuse("with these numbers the event trees have other sequences");

    const std::vector<EventPath> paths = PathsOf(own);
    const auto of_paths = diagram_->Evaluate(drawn, ConjunctionsOf(own, paths), batch);
    for (size_t row = 0; row < batch.size(); ++row)
      SetMetrics(drawn.model(), paths, of_paths[row], batch[row]);
  }

  void SetMetrics(const TreeModel& model, const std::vector<EventPath>& paths,
                  const SharedDiagram::Figures& of_paths, const Scenario& scenario) const {
    const std::vector<double> frequencies = FrequenciesIn(model, scenario.choices());
    ForEachColumn(SequenceFigures(model.event_trees, paths, of_paths.probabilities, frequencies),
                  [&](Columns columns, double value) {
                    scenario.Set(columns.value, value);
                    scenario.Set(columns.error, 0);
                  });
    if (of_paths.errors.empty()) return;
    // Every figure is a sum of the paths' with weights that are not negative, and so is its error.
    ForEachColumn(SequenceFigures(model.event_trees, paths, of_paths.errors, frequencies),
                  [&](Columns columns, double error) { scenario.Set(columns.error, error); });
  }

  void AddItems(const CriterionSetup& setup) {
    const std::vector<EventTrees::Sequence>& sequences = trees().sequences;
    const auto add = [&](Column metric, const std::string& name) {
      return Columns{setup.AddItem(metric, name), setup.AddItem(kRiskError + metric, name)};
    };
    NameIndex names("sequence");
    numerics::InputLists by_name;
    for (uint32_t i = 0; i < sequences.size(); ++i) {
      sequence_columns_.push_back(add(kSequence, trees().FullName(sequences[i])));
      const auto [name, fresh] = names.Add(sequences[i].name);
      if (fresh) by_name.emplace_back();
      by_name[name].push_back(i);
    }

    const auto has_frequency = [&](uint32_t sequence) {
      return trees().initiators[sequences[sequence].initiator].frequency.has_value();
    };
    for (uint32_t i = 0; i < sequences.size(); ++i) {
      if (has_frequency(i))
        frequency_columns_.push_back({add(kFrequency, trees().FullName(sequences[i])), {i}});
    }
    for (size_t name = 0; name < by_name.size(); ++name) {
      if (std::ranges::all_of(by_name[name], has_frequency))
        frequency_columns_.push_back({add(kTotalFrequency, names[name]), by_name[name]});
    }
  }

  template <class Set>
  void ForEachColumn(const SequenceFigures& figures, const Set& set) const {
    set({kRisk, kRiskError}, figures.risk);
    for (size_t i = 0; i < sequence_columns_.size(); ++i)
      set(sequence_columns_[i], figures.probabilities[i]);
    for (const FrequencyColumn& own : frequency_columns_) {
      double sum = 0;
      for (const uint32_t sequence : own.sequences) sum += figures.frequencies[sequence];
      set(own.columns, sum);
    }
  }

  void RequireLosses() const {
    if (trees().HasLosses()) return;
    host_.model().Refuse("the risk needs losses; add such as: sequences { name: " +
                         Quoted(trees().sequences.back().name) + " loss: 1e6 }");
  }

  void WarnOfTests() const {
    const std::optional<uint32_t> tested = diagram_->FirstTested();
    if (!tested || host_.config()["average"].IsSet()) return;
    model_.origins[*tested].Warn(
        Quoted(model_.names[*tested]) +
        " is tested, and the sequences take it as it is at mission_time; for an initiator that "
        "comes at any time, give the criterion event_tree average: true");
  }

  // What the risk takes for granted.
  void RemarkOnRisk() const {
    std::vector<std::string> without_frequency;
    for (const EventTrees::Initiator& initiator : trees().initiators) {
      if (!initiator.frequency) without_frequency.push_back(Quoted(initiator.name));
    }
    if (!without_frequency.empty()) {
      host_.Warn("no frequency is given for " + Joined(without_frequency, 5) +
                 ", so the risk takes it as 1");
    }

    std::set<std::string> without_loss;
    for (const EventTrees::Sequence& sequence : trees().sequences) {
      if (!sequence.loss) without_loss.insert(Quoted(sequence.name));
    }
    if (!without_loss.empty()) {
      host_.Note("no loss is given for " + Joined({without_loss.begin(), without_loss.end()}, 5) +
                 ", so the risk takes it as 0");
    }
  }

  Host host_;
  TreeModel model_;
  std::vector<EventPath> paths_;
  std::vector<Columns> sequence_columns_;
  std::vector<FrequencyColumn> frequency_columns_;
  std::optional<SharedDiagram> diagram_;
};

}  // namespace
}  // namespace steelyard::fault_tree

STEELYARD_CRITERION(steelyard::fault_tree::EventTree)
