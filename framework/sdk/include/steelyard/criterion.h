// Write a criterion as a class with
//
//   static constexpr PluginInfo kInfo = {...};
//   static constexpr std::array kMetrics = {Metric{...}, ...};
//   explicit Class(const CriterionSetup& setup);
//   void Evaluate(const Scenario& scenario) const;      // or: Evaluate(const Batch& batch)
//
// and, if it has them,
//
//   GoalsAnswer Heed(std::span<Goal> goals, bool searching);   // see abi/goals.h
//   void Prepare(const Wanted& wanted);                 // work that `check` should skip
//   void Bound(const BoundBatch& batch) const;
//   void Describe(Choices choices, const Details& details) const;
//   void Remark(Choices choices, const ScenarioRemarks& remarks) const;
//   void ListActions(Choices from, Choices to, const Actions& actions) const;
//   uint32_t OffersLinear(LinearGoal goal) const;       // these four: see abi/linear.h
//   void WriteSum(LinearGoal goal, const LinearSum& sum) const;
//   void WriteCuts(const CutRequest& request, const LinearRows& cuts) const;
//   void OwnValues(LinearGoal goal, Choices choices, double* values) const;
//   void Export(uint32_t index, Choices choices, const ExportFile& file) const;   // see exports.h
//   uint32_t PartCount(const Wanted& wanted) const;     // these two: see abi/sampling.h
//   void EvaluatePart(const Scenario& scenario, uint32_t part_count) const;
//   void SuggestStart(uint64_t seed, std::span<uint32_t> choices) const;   // see abi/start.h
//   Rebinding Rebind(const std::vector<std::string>& paths) const;         // see rebind.h
//
// Export it with STEELYARD_CRITERION(Class). The const functions run on many threads at once.
#ifndef STEELYARD_CRITERION_H_
#define STEELYARD_CRITERION_H_

#include <cstddef>
#include <iterator>
#include <optional>

#include "steelyard/actions.h"
#include "steelyard/batch.h"
#include "steelyard/details.h"
#include "steelyard/exports.h"
#include "steelyard/linear.h"
#include "steelyard/plugin.h"
#include "steelyard/rebind.h"

namespace steelyard {

// See sy_metric for the fields.
struct Metric {
  const char* name;
  const char* description;
  const char* unit = nullptr;
  uint32_t direction = SY_NO_DIRECTION;
  bool costly = false;
  const char* item = nullptr;
  const char* error_of = nullptr;
  const char* complement = nullptr;
  // See SY_METRIC_EXACT and the flags after it.
  bool exact = false;
  bool propagated = false;
  bool seldom = false;
  bool proven_bound = false;
};

constexpr Metric StandardError(const char* name, const char* of, const char* item = nullptr) {
  return {name, "Standard error; 0 where the value is exact", nullptr, SY_MINIMIZE, false, item,
          of};
}

// For a metric that is an estimate only because it reads estimates.
constexpr Metric PropagatedError(const char* name, const char* of) {
  Metric error = StandardError(name, of);
  error.propagated = true;
  return error;
}

// For an error that is nearly always 0, and should then not clutter the result.
constexpr Metric Seldom(Metric error) {
  error.seldom = true;
  return error;
}

// For an end of an interval that is certain to hold another metric.
constexpr Metric ProvenBound(Metric metric) {
  metric.proven_bound = true;
  return metric;
}

// For a metric that is never an estimate, in a criterion that has some.
constexpr Metric Exact(Metric metric) {
  metric.exact = true;
  return metric;
}

// See sy_criterion_setup for the functions. Keep host() and space(), not this object.
class CriterionSetup {
 public:
  CriterionSetup(const sy_host* host, const sy_criterion_setup* setup)
      : host_(host), setup_(setup) {}

  Host host() const { return host_; }
  Field config() const { return host_.config(); }
  Field model() const { return host_.model(); }
  Space space() const { return Space(setup_->space); }
  std::vector<std::string> EarlierMetrics() const {
    return {setup_->earlier_names, setup_->earlier_names + setup_->earlier_count};
  }
  // The index among EarlierMetrics of the standard error of one of them, if it has one.
  std::optional<uint32_t> ErrorOfEarlier(uint32_t earlier) const {
    if (setup_->size <= offsetof(sy_criterion_setup, earlier_errors)) return std::nullopt;
    const uint32_t error = setup_->earlier_errors[earlier];
    return error != SY_NO_METRIC ? std::optional(error) : std::nullopt;
  }

  uint32_t AddItem(uint32_t metric, const std::string& item) const {
    return setup_->add_item(setup_, metric, item.c_str());
  }
  uint32_t AddInput(uint32_t earlier) const { return setup_->add_input(setup_, earlier); }
  void SetUnit(uint32_t metric, const std::string& unit) const {
    setup_->set_unit(setup_, metric, unit.c_str());
  }
  void DropBounds(uint32_t metric) const { setup_->drop_bounds(setup_, metric); }
  void SetSecondsPerScenario(double seconds) const {
    setup_->set_seconds_per_scenario(setup_, seconds);
  }
  void CautionBeyond(uint32_t metric, double limit, const std::string& meaning) const {
    if (setup_->size > offsetof(sy_criterion_setup, caution_beyond))
      setup_->caution_beyond(setup_, metric, limit, meaning.c_str());
  }
  void SetOnRequest(uint32_t metric) const {
    if (setup_->size > offsetof(sy_criterion_setup, set_on_request))
      setup_->set_on_request(setup_, metric);
  }
  void SetInputTrend(uint32_t input, int trend) const {
    if (setup_->size > offsetof(sy_criterion_setup, set_input_trend))
      setup_->set_input_trend(setup_, input, trend);
  }
  void Require(uint32_t column, Interval allowed) const {
    // To go on without the rule would give a wrong answer.
    if (setup_->size <= offsetof(sy_criterion_setup, require))
      model().Refuse("this case needs a newer Steelyard");
    setup_->require(setup_, column, allowed.lower, allowed.upper);
  }

 private:
  Host host_;
  const sy_criterion_setup* setup_;
};

// The columns that later calls may ask for.
class Wanted {
 public:
  explicit Wanted(const uint8_t* columns) : columns_(columns) {}
  bool operator[](size_t column) const { return columns_[column] != 0; }

 private:
  const uint8_t* columns_;
};

// See abi/goals.h for both.
using Goal = sy_goal;
struct GoalsAnswer {
  bool no_proof = false;
};

namespace internal {

template <class Criterion>
struct CriterionAdapter {
  struct InSpace {
    Space space;
    Criterion criterion;
  };
  using Self = Instance<InSpace>;

  static sy_status Create(const sy_host* host, const sy_criterion_setup* setup, void** instance) {
    return Guarded(host, [&] {
      *instance = new Self{host, {Space(setup->space), Criterion(CriterionSetup(host, setup))}};
    });
  }

  static sy_status Prepare(void* instance, [[maybe_unused]] const uint8_t* wanted) {
    Self& self = *static_cast<Self*>(instance);
    return Guarded(self.host, [&] {
      if constexpr (requires { &Criterion::Prepare; }) {
        self.plugin.criterion.Prepare(Wanted(wanted));
      }
    });
  }

  static sy_status Heed(void* instance, sy_goal* goals, uint32_t count, int32_t searching,
                        int32_t* no_proof) {
    Self& self = *static_cast<Self*>(instance);
    return Guarded(self.host, [&] {
      const GoalsAnswer answer = self.plugin.criterion.Heed({goals, count}, searching != 0);
      *no_proof = answer.no_proof ? 1 : 0;
    });
  }

  template <class Call>
  static sy_status With(const void* instance, const Call& call) {
    const Self& self = *static_cast<const Self*>(instance);
    return Guarded(self.host, [&] { call(self.plugin.criterion, self.plugin.space); });
  }

  static sy_status Evaluate(const void* instance, const sy_batch* raw) {
    return With(instance, [&](const auto& criterion, Space space) {
      const Batch batch(raw, space);
      if constexpr (requires { criterion.Evaluate(batch); }) {
        criterion.Evaluate(batch);
      } else {
        for (size_t row = 0; row < batch.size(); ++row) criterion.Evaluate(batch[row]);
      }
    });
  }

  static sy_status BoundProbes(const void* instance, const sy_bound_batch* batch) {
    return With(instance, [&](const Criterion& criterion, Space space) {
      criterion.Bound(BoundBatch(batch, space));
    });
  }

  static sy_status Describe(const void* instance, const uint32_t* choices, uint64_t seed,
                            const sy_detail_builder* builder) {
    return With(instance, [&](const Criterion& criterion, Space space) {
      criterion.Describe(Choices(choices, space.decision_count()), Details(builder, seed));
    });
  }

  static sy_status Remark(const void* instance, const uint32_t* choices,
                          const sy_remark_sink* sink) {
    return With(instance, [&](const Criterion& criterion, Space space) {
      criterion.Remark(Choices(choices, space.decision_count()), ScenarioRemarks(sink));
    });
  }

  static sy_status ListActions(const sy_host*, const void* instance, uint32_t count,
                               const uint32_t* from, const uint32_t* to,
                               const sy_action_sink* sink) {
    return With(instance, [&](const Criterion& criterion, Space) {
      criterion.ListActions(Choices(from, count), Choices(to, count), Actions(sink));
    });
  }

  static sy_status Export(const sy_host*, const void* instance, uint32_t index, uint32_t count,
                          const uint32_t* choices, uint64_t seed, const sy_export_sink* sink) {
    return With(instance, [&](const Criterion& criterion, Space) {
      criterion.Export(index, Choices(choices, count), ExportFile(sink, seed));
    });
  }

  static sy_linear LinearAbility() {
    sy_linear linear{sizeof(sy_linear), nullptr, nullptr, nullptr, nullptr};
    linear.offers = [](const void* instance, uint32_t column, uint32_t direction) {
      uint32_t offers = 0;
      With(instance, [&](const Criterion& criterion, Space) {
        offers = criterion.OffersLinear({column, direction});
      });
      return offers;
    };
    if constexpr (requires { &Criterion::WriteSum; }) {
      linear.sum = [](const void* instance, uint32_t column, uint32_t direction,
                      const sy_linear_builder* builder) {
        return With(instance, [&](const Criterion& criterion, Space space) {
          criterion.WriteSum({column, direction}, LinearSum(builder, space));
        });
      };
    }
    if constexpr (requires { &Criterion::WriteCuts; }) {
      linear.cut = [](const void* instance, const sy_cut_request* request,
                      const sy_linear_builder* builder) {
        return With(instance, [&](const Criterion& criterion, Space) {
          criterion.WriteCuts(
              {{request->column, request->direction}, request->limit, request->point},
              LinearRows(builder));
        });
      };
    }
    if constexpr (requires { &Criterion::OwnValues; }) {
      linear.own_values = [](const void* instance, uint32_t column, uint32_t direction,
                             const uint32_t* choices, double* values) {
        return With(instance, [&](const Criterion& criterion, Space space) {
          criterion.OwnValues({column, direction}, Choices(choices, space.decision_count()),
                              values);
        });
      };
    }
    return linear;
  }

  static uint32_t PartCount(const void* instance, const uint8_t* wanted) {
    uint32_t count = 1;
    With(instance,
         [&](const Criterion& criterion, Space) { count = criterion.PartCount(Wanted(wanted)); });
    return count;
  }

  static sy_status EvaluatePart(const void* instance, const sy_batch* raw, uint32_t part_count) {
    return With(instance, [&](const Criterion& criterion, Space space) {
      const Batch batch(raw, space);
      for (size_t row = 0; row < batch.size(); ++row)
        criterion.EvaluatePart(batch[row], part_count);
    });
  }

  static sy_status SuggestStart(const void* instance, uint64_t seed, uint32_t* choices) {
    return With(instance, [&](const Criterion& criterion, Space space) {
      criterion.SuggestStart(seed, std::span(choices, space.decision_count()));
    });
  }

  static sy_status Bind(const void* instance, uint32_t count, const char* const* paths,
                        void** binding) {
    return With(instance, [&](const Criterion& criterion, Space) {
      Rebinding rebinding = criterion.Rebind(std::vector<std::string>(paths, paths + count));
      *binding = rebinding ? new Rebinding(std::move(rebinding)) : nullptr;
    });
  }

  static const void* FindAbility(const char* name) {
    if constexpr (CanRebind<Criterion>) {
      static const sy_rebind rebind = {sizeof(sy_rebind), Bind, EvaluateRebinding, ReleaseRebinding,
                                       nullptr};
      if (std::string_view(name) == SY_ABILITY_REBIND) return &rebind;
    }
    if constexpr (requires(const Criterion own, Scenario one) { own.EvaluatePart(one, 2U); }) {
      static const sy_sampling sampling = {sizeof(sy_sampling), PartCount, EvaluatePart};
      if (std::string_view(name) == SY_ABILITY_SAMPLING) return &sampling;
    }
    if constexpr (requires(const Criterion own, std::span<uint32_t> design) {
                    own.SuggestStart(uint64_t{0}, design);
                  }) {
      static const sy_start start = {sizeof(sy_start), SuggestStart};
      if (std::string_view(name) == SY_ABILITY_START) return &start;
    }
    if constexpr (requires(const Criterion own, LinearGoal goal) { own.OffersLinear(goal); }) {
      static const sy_linear linear = LinearAbility();
      if (std::string_view(name) == SY_ABILITY_LINEAR) return &linear;
    }
    if constexpr (HasExports<Criterion>) {
      static const sy_exports exports = ExportsOf<Criterion>(Export);
      if (std::string_view(name) == SY_ABILITY_EXPORTS) return &exports;
    }
    if constexpr (requires(const Criterion own, Choices design, Actions actions) {
                    own.ListActions(design, design, actions);
                  }) {
      static const sy_actions actions = {sizeof(sy_actions), ListActions};
      if (std::string_view(name) == SY_ABILITY_ACTIONS) return &actions;
    }
    if constexpr (requires { &Criterion::Remark; }) {
      static const sy_remarks remarks = {sizeof(sy_remarks), Remark};
      if (std::string_view(name) == SY_ABILITY_REMARKS) return &remarks;
    }
    if constexpr (requires { &Criterion::Bound; }) {
      static const sy_bounds bounds = {sizeof(sy_bounds), BoundProbes};
      if (std::string_view(name) == SY_ABILITY_BOUNDS) return &bounds;
    }
    if constexpr (requires { &Criterion::Describe; }) {
      static const sy_details details = {sizeof(sy_details), Describe};
      if (std::string_view(name) == SY_ABILITY_DETAILS) return &details;
    }
    // By its signature, since a criterion may have had a function of this name before the ability.
    if constexpr (requires(Criterion own) {
                    { own.Heed(std::span<Goal>(), true) } -> std::same_as<GoalsAnswer>;
                  }) {
      static const sy_goals goals = {sizeof(sy_goals), Heed};
      if (std::string_view(name) == SY_ABILITY_GOALS) return &goals;
    }
    return FindCommonAbility<Criterion>(name);
  }

  static sy_plugin MakeEntry() {
    constexpr uint32_t kCount = std::size(Criterion::kMetrics);
    static std::array<sy_metric, kCount> metrics;
    static std::array<const sy_metric*, kCount> pointers;
    for (size_t i = 0; i < kCount; ++i) {
      const Metric& metric = Criterion::kMetrics[i];
      const uint32_t flags =
          (metric.costly ? SY_METRIC_COSTLY : 0) | (metric.exact ? SY_METRIC_EXACT : 0) |
          (metric.propagated ? SY_METRIC_PROPAGATED : 0) | (metric.seldom ? SY_METRIC_SELDOM : 0) |
          (metric.proven_bound ? SY_METRIC_PROVEN_BOUND : 0);
      metrics[i] = {sizeof(sy_metric), metric.name,      metric.description,
                    metric.unit,       metric.direction, flags,
                    metric.item,       metric.error_of,  metric.complement};
      pointers[i] = &metrics[i];
    }
    constexpr const auto& kModels = Criterion::kInfo.models;
    static_assert(kModels.back() == nullptr, "the list of models must leave room for its end");
    static const sy_criterion functions = {
        .size = sizeof(sy_criterion),
        .metric_count = kCount,
        .metrics = pointers.data(),
        .models = kModels[0] != nullptr ? kModels.data() : nullptr,
        .create = Create,
        .prepare = Prepare,
        .evaluate = Evaluate,
        .destroy = Self::Destroy};
    return Entry(Criterion::kInfo, SY_ROLE_CRITERION, &functions, FindAbility);
  }
};

}  // namespace internal
}  // namespace steelyard

#define STEELYARD_CRITERION(Class) \
  STEELYARD_INTERNAL_EXPORT(::steelyard::internal::CriterionAdapter<Class>::MakeEntry())

#endif  // STEELYARD_CRITERION_H_
