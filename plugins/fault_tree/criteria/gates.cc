// The fault_tree model: any gates that the case asks for, and the top event if there is one.

#include "plugins/fault_tree/criteria/shared_diagram/shared_diagram.h"
#include "plugins/fault_tree/criteria/whole_tree.h"

namespace steelyard::fault_tree {
namespace {

class GatesAndTop : public TreeAnalysis {
 public:
  explicit GatesAndTop(const CriterionSetup& setup) : host_(setup.host()), model_(setup.model()) {
    if (setup.config()["sensor_gates"].IsSet())
      setup.config()["sensor_gates"].Reject("sensor_gates is for the instrumentation model");
    gates_.reserve(model_.gates.size());
    for (const uint32_t gate : model_.gates)
      gates_.push_back({gate, setup.AddItem(kGate, model_.names[gate]),
                        setup.AddItem(kGateError, model_.names[gate])});

    if (model_.HasOneTop()) {
      top_ = AnalyseTop(setup, model_);
    } else {
      for (uint32_t metric = 0; metric < kGate; ++metric) setup.SetOnRequest(metric);
      setup.SetSecondsPerScenario(1e-6 + 2e-8 * model_.tree.size());
    }
  }

  void CheckGoals(std::span<const Goal> goals) const override {
    for (const Goal& goal : goals) {
      if (goal.column < kGate) RequireTop();
    }
  }

  void Prepare(const Wanted& wanted) override {
    for (uint32_t metric = 0; metric < kGate; ++metric) {
      if (wanted[metric]) RequireTop();
    }
    if (top_) top_->Prepare(wanted);

    std::erase_if(gates_, [&](const Gate& gate) {
      return !wanted[gate.column] && !wanted[gate.error_column];
    });
    if (gates_.empty()) return;
    diagram_.emplace(host_, model_, EachGateAlone());
  }

  void Evaluate(const Scenario& scenario) const override {
    if (top_) top_->Evaluate(scenario);
    if (!WantsAGate(scenario)) return;
    SetGates(diagram_->Evaluate(scenario.choices()), scenario);
  }

  Rebinding Rebind(const std::vector<std::string>& paths) const override {
    if (ChangesSettings(paths)) return nullptr;
    return [this, changes = TreeChanges(host_.model(), model_, paths)](const NewNumbers& numbers,
                                                                       const Batch& batch) {
      EvaluateDraw(DrawnTree(changes, numbers), numbers.host(), batch);
    };
  }

  void Bound(const BoundBatch& batch) const override {
    if (top_) top_->Bound(batch);
    if (!WantsAGate(batch)) return;
    for (size_t row = 0; row < batch.size(); ++row) {
      const auto [lower, upper] = diagram_->Bound(AllowedOptions(batch, row, model_));
      for (size_t i = 0; i < gates_.size(); ++i)
        batch.Set(gates_[i].column, row, {lower[i], upper[i]});
    }
  }

  void Describe(Choices choices, const Details& details) const override {
    if (top_) top_->Describe(choices, details);
    if (!diagram_) return;

    const std::vector<WeightedSum> sums = PossibleGates(choices);
    constexpr size_t kListedForEach = 10;
    diagram_->AddCutSets("Leading cut sets of gates", "gate", sums, kListedForEach, choices,
                         details);
    diagram_->AddImportance("Importance for gates", "gate", sums, kListedForEach, choices, details);
  }

  CutSetSources CutSetsIn(Choices choices, uint64_t seed) const override {
    if (!diagram_) RequireTop();
    return [=, this](const auto& visit) {
      if (top_) top_->CutSetsIn(choices, seed)(visit);
      if (!diagram_) return;
      std::vector<WeightedSum> sums = PossibleGates(choices);
      if (top_)
        std::erase_if(sums, [&](const WeightedSum& sum) {
          return sum.name == model_.names[model_.tree.top];
        });
      diagram_->CutSetsOf(sums, choices)(visit);
    };
  }

  uint32_t OffersLinear(LinearGoal goal) const override {
    return top_ ? top_->OffersLinear(goal) : 0;
  }
  void WriteSum(const LinearSum& sum) const override { top_->WriteSum(sum); }
  void OwnValues(Choices choices, double* values) const override {
    top_->OwnValues(choices, values);
  }

 private:
  struct Gate {
    uint32_t element;
    uint32_t column;
    uint32_t error_column;
  };

  numerics::InputLists EachGateAlone() const {
    numerics::InputLists lists;
    lists.reserve(gates_.size());
    for (const Gate& gate : gates_) lists.push_back(model_.WithConstraint({gate.element}));
    return lists;
  }

  void EvaluateDraw(const DrawnTree& drawn, const Host& host, const Batch& batch) const {
    if (&drawn.model() != &model_ && drawn.model().names != model_.names)
      host.model().Refuse("with these numbers the tree has other elements");
    if (top_) top_->EvaluateDraw(drawn, host, batch);
    if (!WantsAGate(batch[0])) return;
    const auto figures = diagram_->Evaluate(drawn, EachGateAlone(), batch);
    for (size_t row = 0; row < batch.size(); ++row) SetGates(figures[row], batch[row]);
  }

  void SetGates(const SharedDiagram::Figures& figures, const Scenario& scenario) const {
    for (size_t i = 0; i < gates_.size(); ++i) {
      scenario.Set(gates_[i].column, figures.probabilities[i]);
      scenario.Set(gates_[i].error_column, figures.errors.empty() ? 0 : figures.errors[i]);
    }
  }

  std::vector<WeightedSum> PossibleGates(Choices choices) const {
    const std::vector<double> probabilities = diagram_->Probabilities(choices);
    std::vector<WeightedSum> sums;
    for (uint32_t i = 0; i < gates_.size(); ++i) {
      if (probabilities[i] > 0) sums.push_back({model_.names[gates_[i].element], {{i, 1}}});
    }
    return sums;
  }

  void RequireTop() const {
    if (top_) return;
    const char* other_way = model_.tops.empty() ? "; for sequences, use the criterion event_tree"
                                                : ". Name one as top, or ask for gate[NAME]";
    host_.model().Refuse(model_.DescribeMissingTop() + other_way);
  }

  template <class Question>
  bool WantsAGate(const Question& question) const {
    return std::ranges::any_of(gates_, [&](const Gate& gate) {
      return question.Wants(gate.column) || question.Wants(gate.error_column);
    });
  }

  Host host_;
  TreeModel model_;
  std::unique_ptr<TopAnalysis> top_;
  // Once prepared, only those that are wanted.
  std::vector<Gate> gates_;
  std::optional<SharedDiagram> diagram_;
};

}  // namespace

std::unique_ptr<Analysis> AnalyseWholeTree(const CriterionSetup& setup) {
  return std::make_unique<GatesAndTop>(setup);
}

}  // namespace steelyard::fault_tree
