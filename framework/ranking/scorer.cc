#include "framework/ranking/scorer.h"

#include "framework/ranking/promethee.h"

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
  if (extent.IsConstant()) {
    return std::vector<double>(
        count, normalization == Normalization::kSum ? 1 / static_cast<double>(count) : 1);
  }
  if (normalization == Normalization::kMinmax) {
    return Mapped(column, [&](double value) { return extent.Minmax(value); });
  }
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

std::vector<double> PartsOf(const DecisionMatrix& matrix, const Column& column,
                            const Options& options) {
  const Extent extent(column);
  const auto require_positive = [&](bool zero_allowed) {
    if (extent.IsConstant()) return;
    RequirePositive(matrix, column, zero_allowed, NameOf(options.method),
                    "use weighted_sum with minmax");
  };
  switch (options.method) {
    case Method::kPromethee:
      return extent.IsConstant() ? std::vector<double>(column.values.size()) : NetFlows(column);
    case Method::kVikor:
      return Normalized(matrix, column, extent, Normalization::kMinmax);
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

}  // namespace

Scorer::Scorer(const DecisionMatrix& matrix, const Options& options,
               std::span<const double> weights)
    : method_(options.method),
      vikor_v_(options.vikor_v),
      parts_(weights.size()),
      best_(weights.size()),
      worst_(weights.size()) {
  ForEachColumn(matrix, [&](size_t j) {
    parts_[j] = weights[j] > 0 ? PartsOf(matrix, matrix.columns[j], options)
                               : std::vector<double>(matrix.row_count());
    const auto [least, most] = std::ranges::minmax(parts_[j]);
    worst_[j] = least;
    best_[j] = most;
  });
}

Scorer Scorer::Subset(std::span<const uint32_t> rows) const {
  Scorer subset;
  subset.method_ = method_;
  subset.vikor_v_ = vikor_v_;
  subset.best_ = best_;
  subset.worst_ = worst_;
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
  std::vector<double> to_best(merits.size());
  for (size_t j = 0; j < parts_.size(); ++j) {
    const double weight = weights[j], best = best_[j], worst = worst_[j];
    const double* parts = parts_[j].data();
    for (size_t i = 0; i < merits.size(); ++i) {
      const double below = weight * (best - parts[i]);
      const double above = weight * (parts[i] - worst);
      to_best[i] += below * below;
      merits[i] += above * above;
    }
  }
  for (size_t i = 0; i < merits.size(); ++i) {
    const double to_worst = std::sqrt(merits[i]);
    const double both = to_worst + std::sqrt(to_best[i]);
    merits[i] = both > 0 ? to_worst / both : 0.5;
  }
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
  Rescale(merits);
  Rescale(largest);
  for (size_t i = 0; i < merits.size(); ++i) {
    merits[i] = -(vikor_v_ * merits[i] + (1 - vikor_v_) * largest[i]);
  }
  return 1;
}

}  // namespace steelyard::ranking
