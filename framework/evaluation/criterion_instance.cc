#include "framework/evaluation/criterion_instance.h"

#include <fmt/core.h>

#include <algorithm>

namespace steelyard {
namespace {

std::string TitleOf(const Node& settings, const std::string& name) {
  const std::string title = settings.plugin->Title();
  return name == settings.name ? title : fmt::format("{} ({})", title, name);
}

}  // namespace

std::vector<sy_metric> DeclaredMetrics(const Plugin& criterion) {
  const auto functions = criterion.functions<sy_criterion>();
  std::vector<sy_metric> metrics(functions.metric_count);
  std::transform(functions.metrics, functions.metrics + metrics.size(), metrics.begin(),
                 CopySized<sy_metric>);
  return metrics;
}

std::vector<std::string> AcceptedModels(const Plugin& criterion) {
  std::vector<std::string> models;
  for (auto* name = criterion.functions<sy_criterion>().models; name != nullptr && *name != nullptr;
       ++name) {
    models.emplace_back(*name);
  }
  return models;
}

CriterionInstance::CriterionInstance(const Node& settings, std::string name,
                                     const PluginEnvironment& environment)
    : name_(std::move(name)),
      context_(settings, TitleOf(settings, name_), environment),
      functions_(settings.plugin->functions<sy_criterion>()),
      sampling_(settings.plugin->ability<sy_sampling>(SY_ABILITY_SAMPLING)),
      bounds_(settings.plugin->ability<sy_bounds>(SY_ABILITY_BOUNDS)),
      linear_(settings.plugin->ability<sy_linear>(SY_ABILITY_LINEAR)) {
  for (const sy_metric& metric : DeclaredMetrics(*settings.plugin)) {
    declared_.push_back({metric, TextOrEmpty(metric.unit), bounds_.bound != nullptr});
  }
}

CriterionInstance::~CriterionInstance() {
  if (created_ && functions_.destroy != nullptr) context_.Call(functions_.destroy, instance_);
}

std::unique_ptr<CriterionInstance> CriterionInstance::Create(
    const Node& settings, const std::string& name, const PluginEnvironment& environment,
    const DecisionSpace& space, const std::vector<MetricInfo>& earlier, Mistakes& mistakes) {
  std::unique_ptr<CriterionInstance> self(new CriterionInstance(settings, name, environment));
  if (self->declared_.empty()) throw Failure(self->context_.title() + " declares no metric");
  std::vector<const char*> earlier_names;
  std::vector<uint32_t> earlier_errors;
  for (const MetricInfo& metric : earlier) {
    earlier_names.push_back(metric.name.c_str());
    earlier_errors.push_back(static_cast<uint32_t>(metric.error.value_or(SY_NO_METRIC)));
  }
  Setup setup = self->MakeSetup();
  setup.space = space.abi();
  setup.earlier_count = static_cast<uint32_t>(earlier.size());
  setup.earlier_names = earlier_names.data();
  setup.earlier_errors = earlier_errors.data();

  const sy_status status =
      self->context_.Call(self->functions_.create, self->context_.host(), &setup, &self->instance_);
  self->created_ = status == SY_OK;
  if (!self->context_.Accepted(status, mistakes)) return nullptr;
  if (self->index_out_of_range_ ||
      std::ranges::any_of(self->inputs_, [&](size_t input) { return input >= earlier.size(); })) {
    throw Failure(self->context_.title() + " failed: it named a metric by an index out of range");
  }
  self->ListMetrics(earlier);
  return self;
}

CriterionInstance::Declared& CriterionInstance::DeclaredAt(uint32_t metric) {
  index_out_of_range_ |= metric >= declared_.size();
  return declared_[index_out_of_range_ ? 0 : metric];
}

CriterionInstance::Setup CriterionInstance::MakeSetup() {
  Setup setup{};
  setup.owner = this;
  setup.size = sizeof(sy_criterion_setup);
  setup.add_item = [](const sy_criterion_setup* base, uint32_t metric, const char* item) {
    CriterionInstance& self = Setup::Of(base);
    self.index_out_of_range_ |= metric >= self.declared_.size();
    self.items_.emplace_back(metric, TextOrEmpty(item));
    return static_cast<uint32_t>(self.column_count() - 1);
  };
  setup.add_input = [](const sy_criterion_setup* base, uint32_t earlier) {
    std::vector<size_t>& inputs = Setup::Of(base).inputs_;
    inputs.push_back(earlier);
    Setup::Of(base).input_trends_.push_back(0);
    return static_cast<uint32_t>(inputs.size() - 1);
  };
  setup.set_unit = [](const sy_criterion_setup* base, uint32_t metric, const char* unit) {
    Setup::Of(base).DeclaredAt(metric).unit = TextOrEmpty(unit);
  };
  setup.drop_bounds = [](const sy_criterion_setup* base, uint32_t metric) {
    Setup::Of(base).DeclaredAt(metric).bounded = false;
  };
  setup.set_seconds_per_scenario = [](const sy_criterion_setup* base, double seconds) {
    if (seconds > 0) Setup::Of(base).seconds_per_scenario_ = seconds;
  };
  setup.caution_beyond = [](const sy_criterion_setup* base, uint32_t metric, double limit,
                            const char* meaning) {
    Setup::Of(base).DeclaredAt(metric).caution = Caution{limit, AsMessage(TextOrEmpty(meaning))};
  };
  setup.set_on_request = [](const sy_criterion_setup* base, uint32_t metric) {
    Setup::Of(base).DeclaredAt(metric).metric.flags |= SY_METRIC_COSTLY;
  };
  setup.require = [](const sy_criterion_setup* base, uint32_t column, double least, double most) {
    CriterionInstance& self = Setup::Of(base);
    // A metric with items has no value of its own.
    self.index_out_of_range_ |=
        column >= self.column_count() ||
        (column < self.declared_.size() && self.declared_[column].metric.item != nullptr);
    self.required_.push_back({column, least, most});
  };
  setup.set_input_trend = [](const sy_criterion_setup* base, uint32_t input, int32_t trend) {
    CriterionInstance& self = Setup::Of(base);
    self.index_out_of_range_ |= input >= self.input_trends_.size();
    if (!self.index_out_of_range_) self.input_trends_[input] = std::clamp(trend, -1, 1);
  };
  return setup;
}

void CriterionInstance::ListMetrics(const std::vector<MetricInfo>& earlier) {
  // A standard error is read to pass it on, which needs no bounds.
  const bool inputs_bounded = std::ranges::all_of(inputs_, [&](size_t input) {
    return earlier[input].bounded || !earlier[input].error_of.empty();
  });
  // An error that left out the part of one input would flatter.
  const bool errors_can_propagate =
      std::ranges::any_of(inputs_,
                          [&](size_t input) { return earlier[input].error.has_value(); }) &&
      std::ranges::none_of(
          inputs_, [&](size_t input) { return earlier[input].MayBeEstimateWithoutError(); });
  const auto add = [&](const Declared& declared, const std::string& suffix, size_t column) {
    const sy_metric& metric = declared.metric;
    const bool propagated = (metric.flags & SY_METRIC_PROPAGATED) != 0;
    if (propagated && !errors_can_propagate) return;
    const auto full_name = [&](const char* name) {
      return name != nullptr ? name_ + "." + name + suffix : "";
    };
    metrics_.push_back(
        {.name = full_name(metric.name),
         .unit = declared.unit,
         .description = TextOrEmpty(metric.description),
         .direction = metric.direction <= SY_MAXIMIZE ? metric.direction : 0,
         .costly = (metric.flags & SY_METRIC_COSTLY) != 0,
         .exact = (metric.flags & SY_METRIC_EXACT) != 0,
         .propagated = propagated,
         .seldom = (metric.flags & SY_METRIC_SELDOM) != 0 && metric.error_of != nullptr,
         .proven_bound = (metric.flags & SY_METRIC_PROVEN_BOUND) != 0,
         .bounded = declared.bounded && inputs_bounded,
         .error_of = full_name(metric.error_of),
         .complement = full_name(metric.complement),
         .column = static_cast<uint32_t>(column),
         .caution = declared.caution});
  };
  for (size_t i = 0; i < declared_.size(); ++i) {
    if (declared_[i].metric.item == nullptr) add(declared_[i], "", i);
  }
  for (size_t i = 0; i < items_.size(); ++i) {
    add(declared_[items_[i].first], "[" + items_[i].second + "]", declared_.size() + i);
  }
}

bool CriterionInstance::Heed(std::vector<sy_goal>& goals, bool searching, Mistakes& mistakes) {
  const auto ability = context_.plugin().ability<sy_goals>(SY_ABILITY_GOALS);
  if (ability.heed == nullptr) return true;
  int32_t no_proof = 0;
  const sy_status status =
      context_.Call(ability.heed, instance_, goals.data(), static_cast<uint32_t>(goals.size()),
                    searching ? 1 : 0, &no_proof);
  return context_.Accepted(status, mistakes) && no_proof == 0;
}

void CriterionInstance::Prepare(const std::vector<uint8_t>& wanted_columns) {
  prepared_ = true;
  if (functions_.prepare == nullptr) return;
  context_.Check(context_.Call(functions_.prepare, instance_, wanted_columns.data()));
}

uint32_t CriterionInstance::PartCount(const std::vector<uint8_t>& wanted_columns) const {
  if (sampling_.part_count == nullptr || sampling_.evaluate_part == nullptr) return 1;
  return std::max(context_.Call(sampling_.part_count, instance_, wanted_columns.data()), 1U);
}

void CriterionInstance::SuggestStart(uint64_t seed, std::span<uint32_t> choices) {
  const auto ability = context_.plugin().ability<sy_start>(SY_ABILITY_START);
  if (ability.suggest == nullptr) return;
  context_.Check(context_.Call(ability.suggest, instance_, seed, choices.data()),
                 " while suggesting a start");
}

void CriterionInstance::Bound(const sy_bound_batch& batch) {
  if (bounds_.bound == nullptr) return;
  const sy_status status = context_.Call(bounds_.bound, instance_, &batch);
  if (status != SY_OK) context_.Check(status, " while computing bounds");
}

uint32_t CriterionInstance::LinearOffers(uint32_t column, uint32_t direction) const {
  if (linear_.offers == nullptr) return 0;
  const uint32_t possible = (linear_.sum != nullptr ? SY_LINEAR_ANY_SUM : 0) |
                            (linear_.cut != nullptr ? SY_LINEAR_CUTS : 0);
  return context_.Call(linear_.offers, instance_, column, direction) & possible;
}

void CriterionInstance::LinearSum(uint32_t column, uint32_t direction,
                                  const sy_linear_builder& builder) {
  context_.Check(context_.Call(linear_.sum, instance_, column, direction, &builder),
                 " while writing a sum");
}

void CriterionInstance::Cut(const sy_cut_request& request, const sy_linear_builder& builder) {
  const sy_status status = context_.Call(linear_.cut, instance_, &request, &builder);
  if (status != SY_OK) context_.Check(status, " while looking for cuts");
}

void CriterionInstance::OwnValues(uint32_t column, uint32_t direction, Choices choices,
                                  double* values) {
  if (linear_.own_values == nullptr)
    throw Failure(context_.title() + " adds variables to a sum, but has no own_values for them");
  context_.Check(
      context_.Call(linear_.own_values, instance_, column, direction, choices.data(), values),
      " while giving the values of its own variables");
}

Remarks CriterionInstance::Remark(Choices choices, const std::string& scenario) {
  using Sink = Owned<sy_remark_sink, Remarks>;
  Remarks remarks;
  const auto ability = context_.plugin().ability<sy_remarks>(SY_ABILITY_REMARKS);
  if (ability.remark == nullptr) return remarks;
  Sink sink{};
  sink.owner = &remarks;
  sink.size = sizeof(sy_remark_sink);
  sink.add = [](const sy_remark_sink* base, uint32_t kind, const char* text) {
    Remarks& own = Sink::Of(base);
    (kind == SY_REPORT_WARNING ? own.warnings : own.notes).push_back(AsMessage(TextOrEmpty(text)));
  };
  context_.Check(context_.Call(ability.remark, instance_, choices.data(), &sink),
                 " on scenario " + scenario);
  return remarks;
}

sy_status CriterionInstance::Describe(Choices choices, uint64_t seed,
                                      const sy_detail_builder& builder) const {
  const auto details = context_.plugin().ability<sy_details>(SY_ABILITY_DETAILS);
  return details.describe != nullptr
             ? context_.Call(details.describe, instance_, choices.data(), seed, &builder)
             : SY_OK;
}

}  // namespace steelyard
