// One entry of a case's `criteria`, created in its plugin.
#ifndef STEELYARD_FRAMEWORK_EVALUATION_CRITERION_INSTANCE_H_
#define STEELYARD_FRAMEWORK_EVALUATION_CRITERION_INSTANCE_H_

#include "framework/evaluation/decision_space.h"

namespace steelyard {

// See sy_criterion_setup.caution_beyond.
struct Caution {
  double limit;
  std::string meaning;
};

// See sy_criterion_setup.require.
struct RequiredRange {
  uint32_t column;
  double least;
  double most;
};

struct MetricInfo {
  // Such as cost.purchase or precision.stream[S2].
  std::string name;
  std::string unit;
  std::string description;
  // SY_MINIMIZE, SY_MAXIMIZE or SY_NO_DIRECTION.
  uint32_t direction = SY_NO_DIRECTION;
  bool costly = false;
  // See SY_METRIC_EXACT and the flags after it.
  bool exact = false;
  bool propagated = false;
  bool seldom = false;
  bool proven_bound = false;
  bool bounded = false;
  // The name of the metric whose standard error this is; else empty.
  std::string error_of;
  // The name of the metric that is 1 minus this one; else empty.
  std::string complement;
  // Where the plugin writes it.
  uint32_t column = 0;
  std::optional<Caution> caution;

  // The metric that holds this one's standard error, if any.
  std::optional<size_t> error;
  // This metric is an estimate wherever one of these standard errors is not 0. See estimates.h.
  std::vector<size_t> noise_sources;

  bool MayBeEstimateWithoutError() const {
    return !noise_sources.empty() && !error && error_of.empty();
  }
};

class CriterionInstance {
 public:
  // Null, with `mistakes`, if the plugin rejects the case. It may read the `earlier` metrics.
  static std::unique_ptr<CriterionInstance> Create(const Node& settings, const std::string& name,
                                                   const PluginEnvironment& environment,
                                                   const DecisionSpace& space,
                                                   const std::vector<MetricInfo>& earlier,
                                                   Mistakes& mistakes);
  ~CriterionInstance();

  const std::string& name() const { return name_; }
  PluginContext& context() { return context_; }
  // What the plugin's `create` made.
  const void* instance() const { return instance_; }
  const std::vector<MetricInfo>& metrics() const { return metrics_; }
  size_t column_count() const { return declared_.size() + items_.size(); }
  // Indices into `earlier`.
  const std::vector<size_t>& inputs() const { return inputs_; }
  // For each input: see sy_criterion_setup.set_input_trend. 0 if it is not known.
  const std::vector<int>& input_trends() const { return input_trends_; }
  const std::vector<RequiredRange>& required() const { return required_; }
  double seconds_per_scenario() const { return seconds_per_scenario_; }

  // Shows the plugin its goals, if it asks for them. Returns whether a search can be a proof.
  bool Heed(std::vector<sy_goal>& goals, bool searching, Mistakes& mistakes);
  void Prepare(const std::vector<uint8_t>& wanted_columns);
  bool is_prepared() const { return prepared_; }
  sy_status Evaluate(const sy_batch& batch) const {
    return context_.Call(functions_.evaluate, instance_, &batch);
  }
  // See sy_sampling for these two. The first gives 1 if the plugin lacks that ability.
  uint32_t PartCount(const std::vector<uint8_t>& wanted_columns) const;
  sy_status EvaluatePart(const sy_batch& batch, uint32_t part_count) const {
    return context_.Call(sampling_.evaluate_part, instance_, &batch, part_count);
  }
  // Leaves the choices as they are if the plugin has no suggestion.
  void SuggestStart(uint64_t seed, std::span<uint32_t> choices);
  // Leaves the batch as it is if the plugin has no bounds.
  void Bound(const sy_bound_batch& batch);
  // See sy_linear for these four. The first gives 0 if the plugin lacks that ability.
  uint32_t LinearOffers(uint32_t column, uint32_t direction) const;
  void LinearSum(uint32_t column, uint32_t direction, const sy_linear_builder& builder);
  void Cut(const sy_cut_request& request, const sy_linear_builder& builder);
  void OwnValues(uint32_t column, uint32_t direction, Choices choices, double* values);
  // Adds nothing if the plugin has no details.
  sy_status Describe(Choices choices, uint64_t seed, const sy_detail_builder& builder) const;
  // What the plugin says about one scenario of the result. `scenario` is its name, for messages.
  Remarks Remark(Choices choices, const std::string& scenario);

 private:
  using Setup = Owned<sy_criterion_setup, CriterionInstance>;
  struct Declared {
    sy_metric metric;
    std::string unit;
    bool bounded;
    std::optional<Caution> caution;
  };

  CriterionInstance(const Node& settings, std::string name, const PluginEnvironment& environment);
  Setup MakeSetup();
  Declared& DeclaredAt(uint32_t metric);
  void ListMetrics(const std::vector<MetricInfo>& earlier);

  std::string name_;
  PluginContext context_;
  sy_criterion functions_;
  sy_sampling sampling_;
  sy_bounds bounds_;
  sy_linear linear_;
  void* instance_ = nullptr;
  bool created_ = false;
  bool prepared_ = false;

  std::vector<Declared> declared_;
  std::vector<std::pair<uint32_t, std::string>> items_;
  std::vector<size_t> inputs_;
  std::vector<int> input_trends_;
  std::vector<RequiredRange> required_;
  double seconds_per_scenario_ = 1e-6;
  bool index_out_of_range_ = false;
  std::vector<MetricInfo> metrics_;
};

// The metrics that a criterion plugin can have, whatever the case.
std::vector<sy_metric> DeclaredMetrics(const Plugin& criterion);
// Empty if it takes any model.
std::vector<std::string> AcceptedModels(const Plugin& criterion);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_EVALUATION_CRITERION_INSTANCE_H_
