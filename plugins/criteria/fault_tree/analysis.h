// The fault_tree criterion has one analysis for each model that it scores.
#ifndef STEELYARD_PLUGINS_CRITERIA_FAULT_TREE_ANALYSIS_H_
#define STEELYARD_PLUGINS_CRITERIA_FAULT_TREE_ANALYSIS_H_

#include <memory>

#include "steelyard/criterion.h"

namespace steelyard::fault_tree {

enum Column { kTopEvent, kTopEventError, kTopEventMin };

class Analysis {
 public:
  virtual ~Analysis() = default;

  virtual void Prepare(const Wanted& wanted) = 0;
  virtual void Evaluate(const Scenario& scenario) const = 0;
  virtual void Bound(const BoundBatch& batch) const = 0;
  virtual void Describe(Choices choices, const Details& details) const = 0;
};

// For the instrumentation model.
std::unique_ptr<Analysis> AnalyseWatchedTree(const CriterionSetup& setup);

inline void WarnOfSimulation(const Host& host, size_t histories) {
  host.Warn("no exact value is in reach, so top_event is an estimate from " +
            std::to_string(histories) + " histories; top_event_error is its standard error");
}

}  // namespace steelyard::fault_tree

#endif  // STEELYARD_PLUGINS_CRITERIA_FAULT_TREE_ANALYSIS_H_
