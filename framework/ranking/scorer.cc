#include "framework/ranking/scorer.h"

#include <fmt/core.h>

#include "framework/ranking/promethee.h"
#include "framework/support/parallel.h"

namespace steelyard::ranking {
namespace {

template <class Transform>
std::vector<double> Mapped(const Column& column, const Transform& transform) {
  std::vector<double> mapped(column.values.size());
  std::ranges::transform(column.values, mapped.begin(), transform);
  return mapped;
}

std::vector<double> Normalized(const DecisionMatrix& matrix, const Column& column,
                               const Extent& extent, Normalization normalization) {
  const size_t count = column.values.size();
  if (normalization == Normalization::kMinmax && extent.HasSpan()) {
    return Mapped(column, [&](double value) { return extent.Minmax(value); });
  }
  if (extent.IsConstant()) {
    return std::vector<double>(
        count, normalization == Normalization::kSum ? 1 / static_cast<double>(count) : 1);
  }
  RefuseLogarithms(column, NameOf(normalization) + " normalization", "use minmax");
  if (normalization == Normalization::kVector) {
    const double length = std::sqrt(Sum(
        column.values, [&](double value) { return extent.Scaled(value) * extent.Scaled(value); }));
    return Mapped(column, [&](double value) {
      return extent.Scaled(column.maximize ? value : -value) / length;
    });
  }
  RequirePositive(matrix, column, column.maximize, NameOf(normalization) + " normalization",
                  "use minmax");
  const auto linear = [&](double value) {
    return column.maximize ? value / extent.most() : extent.least() / value;
  };
  const double total = normalization == Normalization::kSum ? Sum(column.values, linear) : 1;
  return Mapped(column, [&](double value) { return linear(value) / total; });
}

// The net worth of a row is that of an imagined row at every worst end, plus the money at stake
// times the weighted sum of its minmax values. The weights sum to 1, so both can go into the parts.
std::vector<double> InMoney(const DecisionMatrix& matrix, std::vector<double> minmax) {
  double at_worst = 0;
  double at_stake = 0;
  for (const Column& column : matrix.columns) {
    const Extent extent(column);
    const double worth = column.worth.value_or(0);
    at_worst += (column.maximize ? worth : -worth) * extent.WorstEnd();
    if (extent.HasSpan()) at_stake += worth * extent.Span();
  }
  if (!std::isfinite(std::abs(at_worst) + at_stake))
    throw Refusal("the net worth is too large to compute; give the worths in a larger unit");
  for (double& part : minmax) part = at_worst + at_stake * part;
  return minmax;
}

std::vector<double> PartValues(const DecisionMatrix& matrix, const Column& column,
                               const Options& options) {
  const Extent extent(column);
  const auto require_positive = [&](bool zero_allowed) {
    if (extent.IsConstant()) return;
    RefuseLogarithms(column, NameOf(options.method), "use weighted_sum with minmax");
    RequirePositive(matrix, column, zero_allowed, NameOf(options.method),
                    "use weighted_sum with minmax");
  };
  switch (options.method) {
    case Method::kPromethee:
      return extent.IsConstant() ? std::vector<double>(column.values.size()) : NetFlows(column);
    case Method::kVikor:
    case Method::kElectre:
      return Normalized(matrix, column, extent, Normalization::kMinmax);
    case Method::kNetWorth:
      return InMoney(matrix, Normalized(matrix, column, extent, Normalization::kMinmax));
    case Method::kDecisionIndex:
      require_positive(!column.maximize);
      return Mapped(column, [&](double value) {
        if (extent.IsConstant()) return -1.0;
        return column.maximize ? -extent.least() / value : -value / extent.most();
      });
    case Method::kWeightedProduct: {
      require_positive(false);
      std::vector<double> parts = Normalized(matrix, column, extent, options.normalization);
      for (double& part : parts)
        part = std::log(std::max(part, std::numeric_limits<double>::denorm_min()));
      return parts;
    }
    default:
      return Normalized(matrix, column, extent, options.normalization);
  }
}

// To 0..1; all 0 if the values differ only by rounding.
void Rescale(std::vector<double>& values) {
  const auto [least, most] = std::ranges::minmax(values);
  for (double& value : values)
    value = most - least > kRounding ? (value - least) / (most - least) : 0;
}

Thresholds InMinmaxScale(const Column& column) {
  const Extent extent(column);
  if (extent.IsConstant()) return {};
  const double span = extent.Span();
  Thresholds scaled{.indifference = column.indifference / span,
                    .preference = column.preference / span,
                    .slack = kRounding * std::max(1.0, extent.magnitude() / span)};
  if (column.veto) scaled.veto = *column.veto / span;
  return scaled;
}

}  // namespace

Parts PartsOf(const DecisionMatrix& matrix, size_t column, const Options& options) {
  Parts parts{PartValues(matrix, matrix.columns[column], options)};
  const bool by_minmax =
      options.normalization == Normalization::kMinmax || options.method == Method::kVikor;
  if (by_minmax && matrix.columns[column].ends) {
    parts.best = 1;
  } else {
    const Extent extent({.values = parts.values});
    parts.worst = extent.least();
    parts.best = extent.most();
  }
  return parts;
}

Scorer::Scorer(const DecisionMatrix& matrix, const Options& options,
               std::span<const double> weights)
    : method_(options.method),
      vikor_v_(options.vikor_v),
      parts_(weights.size()),
      best_(weights.size()),
      worst_(weights.size()) {
  if (method_ == Method::kElectre && matrix.row_count() > kMostRowsForElectre) {
    throw Refusal(fmt::format(
        "electre_iii ranks at most {} scenarios, and there are {}; rule some out, or use promethee",
        kMostRowsForElectre, matrix.row_count()));
  }

  ForEachColumn(matrix, [&](size_t j) {
    Parts parts = weights[j] > 0 ? PartsOf(matrix, j, options)
                                 : Parts{std::vector<double>(matrix.row_count())};
    parts_[j] = std::move(parts.values);
    worst_[j] = parts.worst;
    best_[j] = parts.best;
  });
  for (size_t j = 0; j < weights.size(); ++j) {
    if (weights[j] > 0 && !matrix.columns[j].ends) all_ends_fixed_ = false;
    if (method_ == Method::kElectre) thresholds_.push_back(InMinmaxScale(matrix.columns[j]));
  }
}

Scorer Scorer::Subset(std::span<const uint32_t> rows) const {
  Scorer subset;
  subset.method_ = method_;
  subset.vikor_v_ = vikor_v_;
  subset.best_ = best_;
  subset.worst_ = worst_;
  subset.all_ends_fixed_ = all_ends_fixed_;
  subset.thresholds_ = thresholds_;
  for (const std::vector<double>& column : parts_) {
    std::vector<double>& kept = subset.parts_.emplace_back();
    for (const uint32_t row : rows) kept.push_back(column[row]);
  }
  return subset;
}

double Scorer::Merits(std::span<const double> weights, std::vector<double>& merits) const {
  merits.assign(row_count(), 0);
  double magnitude = 0;
  if (IsAdditive()) {
    magnitude = AdditiveMerits(weights, merits);
  } else if (method_ == Method::kElectre) {
    magnitude = ElectreMerits(weights, merits);
  } else {
    magnitude =
        method_ == Method::kTopsis ? TopsisMerits(weights, merits) : VikorMerits(weights, merits);
  }
  double least = merits.front();
  double most = least;
  for (const double merit : merits) {
    least = std::min(least, merit);
    most = std::max(most, merit);
  }
  constexpr double kShareOfRange = 1e-9;
  return std::max(kShareOfRange * (most - least), kRounding * magnitude);
}

double Scorer::AdditiveMerits(std::span<const double> weights, std::vector<double>& merits) const {
  double magnitude = 0;
  for (size_t j = 0; j < parts_.size(); ++j) {
    const double weight = weights[j];
    const double* parts = parts_[j].data();
    for (size_t i = 0; i < merits.size(); ++i) merits[i] += weight * parts[i];
    magnitude += weight * std::max(std::abs(best_[j]), std::abs(worst_[j]));
  }
  if (method_ != Method::kWeightedProduct) return magnitude;
  for (double& merit : merits) merit = std::exp(merit);
  return std::ranges::max(merits) * (1 + magnitude);
}

double Scorer::TopsisMerits(std::span<const double> weights, std::vector<double>& merits) const {
  // So few that their sums stay in the cache from one column to the next.
  constexpr size_t kRowsPerTask = 8192;
  const auto score = [&](size_t task) {
    const size_t first = task * kRowsPerTask;
    const size_t count = std::min(kRowsPerTask, merits.size() - first);
    double* own = merits.data() + first;
    std::vector<double> to_best(count);
    for (size_t j = 0; j < parts_.size(); ++j) {
      const double weight = weights[j], best = best_[j], worst = worst_[j];
      const double* parts = parts_[j].data() + first;
      for (size_t i = 0; i < count; ++i) {
        const double below = weight * (best - parts[i]);
        const double above = weight * (parts[i] - worst);
        to_best[i] += below * below;
        own[i] += above * above;
      }
    }
    for (size_t i = 0; i < count; ++i) {
      const double to_worst = std::sqrt(own[i]);
      const double both = to_worst + std::sqrt(to_best[i]);
      own[i] = both > 0 ? to_worst / both : 0.5;
    }
  };
  ParallelFor((merits.size() + kRowsPerTask - 1) / kRowsPerTask, std::cref(score));
  return 1;
}

void Scorer::Regrets(std::span<const double> weights, std::vector<double>& total,
                     std::vector<double>& largest) const {
  total.assign(row_count(), 0);
  largest.assign(row_count(), 0);
  for (size_t j = 0; j < parts_.size(); ++j) {
    for (size_t i = 0; i < total.size(); ++i) {
      const double regret = weights[j] * (best_[j] - parts_[j][i]);
      total[i] += regret;
      largest[i] = std::max(largest[i], regret);
    }
  }
}

double Scorer::VikorMerits(std::span<const double> weights, std::vector<double>& merits) const {
  std::vector<double> largest;
  Regrets(weights, merits, largest);
  if (all_ends_fixed_) {
    // S runs from 0 to 1 and R from 0 to the largest weight, so no row need set their scales.
    const double largest_weight = std::ranges::max(weights);
    for (double& regret : largest) regret /= largest_weight;
  } else {
    Rescale(merits);
    Rescale(largest);
  }
  for (size_t i = 0; i < merits.size(); ++i) {
    merits[i] = -(vikor_v_ * merits[i] + (1 - vikor_v_) * largest[i]);
  }
  return 1;
}

Distillations Scorer::Distilled(std::span<const double> weights) const {
  return Distil(Credibility(parts_, thresholds_, weights));
}

double Scorer::ElectreMerits(std::span<const double> weights, std::vector<double>& merits) const {
  const Distillations places = Distilled(weights);
  for (size_t i = 0; i < merits.size(); ++i)
    merits[i] = -0.5 * (places.descending[i] + places.ascending[i]);
  return 1;
}

}  // namespace steelyard::ranking
