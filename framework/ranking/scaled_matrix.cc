#include "framework/ranking/scaled_matrix.h"

#include <fmt/core.h>

namespace steelyard::ranking {
namespace {

// Step 2 for the values of one column.
class ValueScale {
 public:
  explicit ValueScale(const Column& column) : column_(column) {
    if (!column.target || *column.target == 0) return;
    const double size = column.logarithmic ? 1 : std::abs(*column.target);
    grain_ = std::pow(10.0, std::max(std::floor(std::log10(size)) - 13, -300.0));
  }

  double operator()(double value) const {
    if (!column_.target) return column_.logarithmic ? std::log10(std::max(value, 0.0)) : value;
    const double distance = column_.Loss(value);
    const bool has_digits_to_spare = distance < 1e15 * grain_;
    return has_digits_to_spare ? std::round(distance / grain_) * grain_ : distance;
  }

 private:
  const Column& column_;
  // Distances keep 14 digits of the target. As doubles, 6.8 and 7.2 are not equally far from 7, and
  // minmax would stretch that difference to the full scale.
  double grain_ = 0;
};

// Sets `values`, and returns a column that refers to them.
Column ScaleColumn(const DecisionMatrix& matrix, const Column& column,
                   std::optional<double> stand_in, std::vector<double>& values) {
  // With fixed ends, 0 is merely beyond one of them.
  if (column.logarithmic && !column.ends) {
    RequirePositive(matrix, column, false, "a log scale",
                    "give it fixed ends, or rule such a row out");
  }

  const ValueScale scale(column);
  values.reserve(column.values.size());
  for (const double value : column.values)
    values.push_back(scale(stand_in && std::isinf(value) ? *stand_in : value));

  Column scaled = column;
  scaled.values = values;
  scaled.target.reset();
  scaled.logarithmic = column.logarithmic && !column.target;
  if (column.ends) {
    scaled.ends = Ends{scale(column.ends->worst), scale(column.ends->best)};
    const auto [low, high] = std::minmax(scaled.ends->worst, scaled.ends->best);
    for (double& value : values) value = std::clamp(value, low, high);
  }
  return scaled;
}

void CheckEnds(const Column& column) {
  const auto [worst, best] = *column.ends;
  if (column.logarithmic && std::min(worst, best) <= 0) {
    throw Refusal(fmt::format("{} is on a log scale, so its ends must be above 0, got {}",
                              column.name, std::min(worst, best)));
  }

  const ValueScale scale(column);
  if (column.maximize ? scale(best) > scale(worst) : scale(best) < scale(worst)) return;
  const char* better = column.maximize ? "above" : "below";
  throw Refusal(fmt::format("the best end of {} must be {} the worst, got best {} and worst {}",
                            column.name, column.target ? "nearer to the target than" : better, best,
                            worst));
}

}  // namespace

std::optional<double> StandInForInfinity(const Column& column) {
  const auto is_infinite = [](double value) { return std::isinf(value); };
  if (column.ends || std::ranges::none_of(column.values, is_infinite)) return std::nullopt;

  std::vector<double> finite;
  std::ranges::remove_copy_if(column.values, std::back_inserter(finite), is_infinite);
  // The column is constant, so any positive number will do.
  if (finite.empty()) return 1;
  const auto [least, most] = std::ranges::minmax(finite);

  double lead = std::max(std::abs(least), std::abs(most));
  // Some methods take only positive values, so a positive column stays positive.
  if (least > 0 && !column.maximize) lead = least / 2;
  if (lead == 0) lead = 1;
  const double clear_lead = column.logarithmic ? most * (std::pow(10.0, 2 * column.preference) - 1)
                                               : 2 * column.preference;
  lead = std::max(lead, clear_lead);

  constexpr double kLargest = std::numeric_limits<double>::max();
  return std::clamp(column.maximize ? most + lead : least - lead, -kLargest, kLargest);
}

void CheckColumn(const Column& column) {
  if (column.indifference < 0 || column.preference < column.indifference) {
    throw Refusal(fmt::format(
        "the thresholds of {} must satisfy 0 <= indifference <= preference, got {} and {}",
        column.name, column.indifference, column.preference));
  }
  if (column.veto && *column.veto < column.preference) {
    throw Refusal(fmt::format("the veto of {} must be at least its preference ({}), got {}",
                              column.name, column.preference, *column.veto));
  }
  if (column.logarithmic && column.target && *column.target <= 0) {
    throw Refusal(fmt::format("{} is on a log scale, so its target must be above 0, got {}",
                              column.name, *column.target));
  }
  if (column.worth && *column.worth <= 0) {
    throw Refusal(
        fmt::format("the worth of {} must be above 0, got {}; its direction gives the sign",
                    column.name, *column.worth));
  }
  if (column.worth && column.logarithmic) {
    throw Refusal(fmt::format(
        "{} has a worth for each unit, so it cannot be on a log scale; drop one of the two",
        column.name));
  }
  if (column.ends) CheckEnds(column);
}

ScaledMatrix::ScaledMatrix(const DecisionMatrix& original)
    : original_(original),
      changed_values_(original.columns.size()),
      stand_ins_(original.columns.size()) {
  ForEachColumn(original,
                [&](size_t j) { stand_ins_[j] = StandInForInfinity(original.columns[j]); });
  for (size_t j = 0; j < original.columns.size(); ++j) {
    const Column& column = original.columns[j];
    const bool stays = !stand_ins_[j] && !column.logarithmic && !column.target && !column.ends;
    if (stays || column.values.empty()) continue;

    if (!changed_) changed_ = original;
    changed_->columns[j] = ScaleColumn(original, column, stand_ins_[j], changed_values_[j]);
  }
}

}  // namespace steelyard::ranking
