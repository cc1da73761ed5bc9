// Conjunctions of a model's elements as a criterion uses them: with its settings, with refusals
// that have a place, and with tables of details. The paths of event trees and single gates both are
// such.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_CRITERIA_SHARED_DIAGRAM_SHARED_DIAGRAM_H_
#define STEELYARD_PLUGINS_FAULT_TREE_CRITERIA_SHARED_DIAGRAM_SHARED_DIAGRAM_H_

#include "plugins/fault_tree/criteria/cut_set_tables/cut_set_tables.h"
#include "plugins/fault_tree/math/conjunctions.h"
#include "plugins/fault_tree/model/drawn_tree.h"
#include "steelyard/criterion.h"

namespace steelyard::fault_tree {

// From the criterion's node_limit, state_limit and without.
trees::ConjunctionSettings ReadConjunctionSettings(const Host& host);

// The options that one probe allows, for each upgrade.
numerics::InputLists AllowedOptions(const BoundBatch& batch, size_t row, const TreeModel& model);

inline constexpr const char* kClaimTie =
    "two gates can need one spare at the same instant; the one that comes first in the tree gets "
    "it";

inline constexpr const char* kNeedsDiagram =
    "This needs the whole decision diagram, which passes node_limit.";

// A figure that the details explain: a sum over some conjunctions of weight times probability.
struct WeightedSum {
  std::string name;
  // By conjunction. None is 0, and the sum is above 0.
  std::map<uint32_t, double> weights;
};

// Each function leaves the plugin if the model cannot be solved.
class SharedDiagram {
 public:
  // `model` outlives this.
  SharedDiagram(const Host& host, const TreeModel& model, const numerics::InputLists& conjunctions)
      : SharedDiagram(host, model, conjunctions, ReadConjunctionSettings(host)) {}
  SharedDiagram(const Host& host, const TreeModel& model, const numerics::InputLists& conjunctions,
                trees::ConjunctionSettings settings);

  bool has_dynamic_parts() const { return conjunctions_->has_clusters(); }
  std::optional<uint32_t> FirstTested() const { return conjunctions_->FirstTested(); }

  // False past the node limit. There is then no importance and no cut set.
  bool has_diagram() const { return conjunctions_->has_diagram(); }

  struct Figures {
    std::vector<double> probabilities;
    // Half the width of each one's proven interval. Empty with a diagram, where all are 0.
    std::vector<double> errors;
  };
  Figures Evaluate(Choices choices) const;
  std::vector<double> Probabilities(Choices choices) const {
    return Evaluate(choices).probabilities;
  }
  // For each scenario of a batch, in one draw. `conjunctions` are of the draw's tree.
  std::vector<Figures> Evaluate(const DrawnTree& drawn, const numerics::InputLists& conjunctions,
                                const Batch& batch) const;
  trees::Conjunctions::Bounds Bound(const numerics::InputLists& allowed) const;

  // Each adds a table with at most `most` rows for each sum, unless the case chooses its cut sets.
  // `kind` heads the column of their names.
  void AddImportance(const std::string& title, const char* kind,
                     const std::vector<WeightedSum>& sums, size_t most, Choices choices,
                     const Details& details) const;
  void AddCutSets(const std::string& title, const char* kind, const std::vector<WeightedSum>& sums,
                  size_t most, Choices choices, const Details& details) const;

  // A source for each sum. The arguments outlive the result. One that passes the node limit is
  // refused, or else left out and named in `too_large`.
  CutSetSources CutSetsOf(const std::vector<WeightedSum>& sums, Choices choices,
                          std::vector<std::string>* too_large = nullptr) const;

 private:
  template <class Call>
  std::invoke_result_t<Call> Guarded(const Call& call) const;
  void VisitCutSets(const WeightedSum& sum, CutSetSource source,
                    const std::function<void(const CutSetSource&)>& visit) const;

  Host host_;
  const TreeModel& model_;
  size_t count_;
  trees::ConjunctionSettings settings_;
  std::optional<trees::Conjunctions> conjunctions_;
};

}  // namespace steelyard::fault_tree

#endif  // STEELYARD_PLUGINS_FAULT_TREE_CRITERIA_SHARED_DIAGRAM_SHARED_DIAGRAM_H_
