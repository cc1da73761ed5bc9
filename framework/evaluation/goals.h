// Objectives and constraints, resolved to metrics.
#ifndef STEELYARD_FRAMEWORK_EVALUATION_GOALS_H_
#define STEELYARD_FRAMEWORK_EVALUATION_GOALS_H_

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <set>
#include <vector>

#include "steelyard/abi.h"

namespace steelyard {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Objective {
  size_t metric;
  // False if there is a target.
  bool maximize;
  std::optional<double> target;
  // Whether the distance from the target is that between their logarithms.
  bool logarithmic = false;

  // Such a design is not ranked. One that is infinitely good is.
  bool IsInfinitelyBad(double value) const {
    return target ? std::isinf(value) : value == (maximize ? -kInfinity : kInfinity);
  }

  // What an optimizer minimizes, at its least for a metric anywhere from `lower` to `upper`.
  double LeastLoss(double lower, double upper) const {
    if (!target) return maximize ? -upper : lower;
    const double nearest = std::min(std::max(*target, lower), upper);
    return std::abs(logarithmic ? std::log10(std::max(nearest, 0.0) / *target) : nearest - *target);
  }
};

// One side of a constraint.
struct Limit {
  size_t metric;
  double value;
  bool is_maximum;
  // The metric's criterion adapts its values to the limits on it. See abi/goals.h.
  bool heeded = false;

  // How far `actual` is beyond the limit, relative to the limit's size; at most 0 if it is met.
  // `slack` forgives rounding, so that 0.1 + 0.2 meets a maximum of 0.3.
  //
  // A limit of 0 has no size, and the host cannot tell a small value from what rounding left of
  // 0.1 + 0.2 - 0.3. Only the criterion knows what it subtracted, so it is for the criterion to
  // give 0 there, as formulas do.
  double Excess(double actual, double slack = SY_TIE_TOLERANCE) const {
    const double beyond = is_maximum ? actual - value : value - actual;
    return value == 0 ? beyond : beyond / std::abs(value) - slack;
  }
};

struct Goals {
  std::vector<Objective> objectives;
  std::vector<Limit> limits;
  // False if a criterion says that no search for these goals can be a proof.
  bool provable = true;

  // Those of the objectives and the limits, each once, in ascending order.
  std::vector<size_t> Metrics() const {
    std::set<size_t> metrics;
    for (const Objective& objective : objectives) metrics.insert(objective.metric);
    for (const Limit& limit : limits) metrics.insert(limit.metric);
    return {metrics.begin(), metrics.end()};
  }

  // `value_of` takes a metric, and gives its value in one design.
  template <class ValueOf>
  bool MeetsAllLimits(const ValueOf& value_of) const {
    return std::ranges::all_of(
        limits, [&](const Limit& limit) { return limit.Excess(value_of(limit.metric)) <= 0; });
  }
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_EVALUATION_GOALS_H_
