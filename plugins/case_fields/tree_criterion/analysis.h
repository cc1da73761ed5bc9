// The fault_tree criterion scores the models of two domains. Each domain has its own analysis; here
// are the fields, the metrics and the messages that they share.
#ifndef STEELYARD_PLUGINS_CASE_FIELDS_TREE_CRITERION_ANALYSIS_H_
#define STEELYARD_PLUGINS_CASE_FIELDS_TREE_CRITERION_ANALYSIS_H_

#include <memory>

#include "plugins/common/static_trees/logic_settings.h"
#include "steelyard/criterion.h"

namespace steelyard::fault_tree {

// In the order of the plugin's list of metrics.
enum Column {
  kTopEvent,
  kTopEventError,
  kTopEventMin,
  kMttf,
  kMttfError,
  kCutSets,
  kTopEventMinError,
  kAverage,
  kAverageError,
  kFrequency,
  kUnreliability,
  kUnreliabilityError,
  kTopEventLower,
  kTopEventUpper,
  // All before this one are about the top.
  kGate,
  kGateError
};

// The error of a metric that is exact up to the node limit, and past it the middle of an interval.
constexpr Metric HalfWidth(const char* name, const char* of, const char* item = nullptr) {
  Metric error = Seldom(StandardError(name, of, item));
  error.description = "Half the width of its proven interval; given only past node_limit";
  return error;
}

class Analysis {
 public:
  virtual ~Analysis() = default;

  // Learns the case's objectives and constraints, and may refuse them.
  virtual void CheckGoals(std::span<const Goal> /*goals*/) const {}
  virtual void Prepare(const Wanted& wanted) = 0;
  virtual void Evaluate(const Scenario& scenario) const = 0;
  virtual void Bound(const BoundBatch& batch) const = 0;
  virtual void Describe(Choices choices, const Details& details) const = 0;

  // As in a criterion's class. The other two are called only if the first has offered a sum.
  virtual uint32_t OffersLinear(LinearGoal /*goal*/) const { return 0; }
  virtual void WriteSum(const LinearSum& /*sum*/) const {}
  virtual void OwnValues(Choices /*choices*/, double* /*values*/) const {}
};

// For the instrumentation model.
std::unique_ptr<Analysis> AnalyseWatchedTree(const CriterionSetup& setup);
// For the fault_tree model.
std::unique_ptr<Analysis> AnalyseWholeTree(const CriterionSetup& setup);

// Whether the criterion's `without` lists this optimization.
bool GoesWithout(const Host& host, std::string_view optimization);
numerics::LogicSettings ReadLogicSettings(const Host& host);
void WarnOfSimulation(const Host& host, const std::string& metric);
// `what` ends the sentence, by saying which figures are then no longer exact.
void WarnOfIntervals(const Host& host, const std::string& what);
[[noreturn]] void RefuseAsTooLarge(const Host& host, const std::string& what);

// Gives both extremes the end that bound(upper) returns, on the sides that are wanted.
template <class Bound>
void SetTopEventBounds(const BoundBatch& batch, size_t row, const Bound& bound) {
  for (const bool upper : {false, true}) {
    std::optional<double> end;
    for (const Column metric : {kTopEvent, kTopEventMin}) {
      double* column = upper ? batch.upper(metric) : batch.lower(metric);
      if (column == nullptr) continue;
      if (!end) end = bound(upper);
      column[row] = *end;
    }
  }
}

}  // namespace steelyard::fault_tree

#endif  // STEELYARD_PLUGINS_CASE_FIELDS_TREE_CRITERION_ANALYSIS_H_
