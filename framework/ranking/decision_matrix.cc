#include "framework/ranking/decision_matrix.h"

#include <fmt/core.h>

#include <array>

#include "framework/support/parallel.h"

namespace steelyard::ranking {

std::string NameOf(Weighting weighting) {
  constexpr std::array kNames = {
      "",      "entropy", "entropy_minmax", "critic", "standard_deviation",
      "equal", "ahp",     "given",          "worth"};
  return kNames[static_cast<size_t>(weighting)];
}

std::string NameOf(Method method) {
  constexpr std::array kNames = {"",         "weighted_sum", "weighted_product", "topsis",
                                 "vikor",    "promethee",    "decision_index",   "electre_iii",
                                 "net_worth"};
  return kNames[static_cast<size_t>(method)];
}

std::string NameOf(Normalization normalization) {
  constexpr std::array kNames = {"", "minmax", "sum", "linear", "vector"};
  return kNames[static_cast<size_t>(normalization)];
}

Extent::Extent(const Column& column)
    : maximize_(column.maximize),
      has_ends_(column.ends.has_value()),
      least_(column.values.front()),
      most_(least_) {
  // Lanes that do not wait for each other.
  constexpr size_t kLanes = 8;
  const std::span<const double> values = column.values;
  size_t i = 0;
  if (values.size() >= 8 * kLanes) {
    std::array<double, kLanes> lows, highs;
    lows.fill(least_);
    highs.fill(most_);
    for (; i + kLanes <= values.size(); i += kLanes) {
      for (size_t lane = 0; lane < kLanes; ++lane) {
        lows[lane] = std::min(lows[lane], values[i + lane]);
        highs[lane] = std::max(highs[lane], values[i + lane]);
      }
    }
    least_ = std::ranges::min(lows);
    most_ = std::ranges::max(highs);
  }
  for (const double value : values.subspan(i)) {
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
  }
  low_ = column.ends ? std::min(column.ends->worst, column.ends->best) : least_;
  high_ = column.ends ? std::max(column.ends->worst, column.ends->best) : most_;
  const double largest = std::max(std::abs(low_), std::abs(high_));
  scale_ = std::ldexp(1.0, -std::max(std::ilogb(largest), -1000));
}

void RequirePositive(const DecisionMatrix& matrix, const Column& column, bool zero_allowed,
                     const std::string& who, const std::string& advice) {
  const auto least = std::ranges::min_element(column.values);
  if (*least > 0 || (*least == 0 && zero_allowed)) return;
  throw Refusal(fmt::format("{} cannot take {}, and {} is {} for {}; {}", who,
                            *least < 0 ? "a negative value" : "a zero here", column.name, *least,
                            matrix.row_name(least - column.values.begin()), advice));
}

void RefuseLogarithms(const Column& column, const std::string& who, const std::string& advice) {
  if (!column.logarithmic) return;
  throw Refusal(fmt::format("{} needs a true zero, and {} has none on a log scale; {}", who,
                            column.name, advice));
}

void ForEachColumn(const DecisionMatrix& matrix, const std::function<void(size_t)>& task) {
  constexpr size_t kRowsWorthAThread = 5000;
  if (matrix.row_count() >= kRowsWorthAThread) return ParallelFor(matrix.columns.size(), task);
  for (size_t column = 0; column < matrix.columns.size(); ++column) task(column);
}

}  // namespace steelyard::ranking
