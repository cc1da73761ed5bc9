// Runs the criteria of a case over batches of scenarios, on all threads.
#ifndef STEELYARD_FRAMEWORK_EVALUATION_EVALUATOR_H_
#define STEELYARD_FRAMEWORK_EVALUATION_EVALUATOR_H_

#include <functional>
#include <unordered_map>

#include "framework/evaluation/criterion_instance.h"
#include "framework/evaluation/goals.h"

namespace steelyard {

class Team;

class Evaluator {
 public:
  // Which criteria to call, in order, for some metrics. Each metric has a slot in the output.
  struct Plan {
    struct Step {
      // Not 0 for the columns of `outputs`.
      std::vector<uint8_t> WantedColumns() const;

      CriterionInstance* criterion;
      // The plugin's column and the slot that it fills.
      std::vector<std::pair<uint32_t, size_t>> outputs;
      std::vector<size_t> input_slots;
      // Above 1, the criterion does only one of so many parts of its work.
      uint32_t part_count = 1;
    };

    // The metric of each slot: those asked for, then those that they read.
    std::vector<size_t> metrics;
    std::vector<Step> steps;
    double seconds_per_scenario = 0;
    // The largest among the steps.
    uint32_t part_count = 1;
  };

  // Which ends of a slot's interval a caller wants.
  struct Sides {
    bool lower = false;
    bool upper = false;
  };

  // What a message calls the scenario in a row; empty to describe it by its choices.
  using Namer = std::function<std::string(size_t row)>;

  Evaluator(const DecisionSpace& space, RunControl& control) : space_(space), control_(control) {}

  // From here on, the team prepares too and shares the larger batches. It outlives this.
  void ShareWith(Team& team) { team_ = &team; }
  // Null if there is none.
  Team* team() const { return team_; }
  const DecisionSpace& space() const { return space_; }
  size_t decision_count() const { return space_.size(); }

  void Add(std::unique_ptr<CriterionInstance> criterion);
  const std::vector<std::unique_ptr<CriterionInstance>>& criteria() const { return criteria_; }
  const std::vector<MetricInfo>& metrics() const { return metrics_; }
  CriterionInstance& OwnerOf(size_t metric) const { return *owners_[metric]; }
  std::optional<size_t> Find(const std::string& name) const;
  // The metric that holds the standard error of `metric`, if any.
  std::optional<size_t> ErrorOf(size_t metric) const { return metrics_[metric].error; }

  // `wanted` has no metric twice.
  Plan MakePlan(const std::vector<size_t>& wanted) const;
  // The plan for one part of an evaluation; see abi/sampling.h. All criteria that can cut their
  // work into parts use the same number, which is the most that each allows.
  static Plan ForOnePart(Plan plan);
  // Once, with a plan that covers all later ones.
  void Prepare(const Plan& plan) const;

  // Fills values[slot * count + row]. Throws Cancelled when the run is to stop.
  void Evaluate(const Plan& plan, size_t count, const uint32_t* choices, uint64_t seed,
                std::vector<double>& values, const Namer& namer = nullptr) const;
  // The same without the team.
  void EvaluateHere(const Plan& plan, size_t count, const uint32_t* choices, uint64_t seed,
                    std::vector<double>& values, const Namer& namer = nullptr) const;
  // Fills lower and upper in the same way. An end that is unknown or not wanted is infinite. They
  // need not hold a scenario that breaks one of `limits`.
  void Bound(const Plan& plan, const std::vector<Sides>& sides, const uint8_t* allowed,
             std::span<const sy_probe> probes, std::vector<double>& lower,
             std::vector<double>& upper, std::span<const Limit> limits = {}) const;

 private:
  // See sy_bound_batch.maxima.
  std::vector<double> MaximaOf(const CriterionInstance& criterion,
                               std::span<const Limit> limits) const;
  struct Job;
  static sy_status Run(const Plan::Step& step, const Job& job, size_t first, size_t count);
  void RunChunk(const Plan& plan, const Job& job, size_t first, size_t count) const;
  std::string During(const Job& job, size_t row) const;

  const DecisionSpace& space_;
  RunControl& control_;
  Team* team_ = nullptr;
  std::vector<std::unique_ptr<CriterionInstance>> criteria_;
  std::vector<MetricInfo> metrics_;
  std::vector<CriterionInstance*> owners_;
  std::unordered_map<std::string, size_t> by_name_;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_EVALUATION_EVALUATOR_H_
