#include "framework/ranking/rank.h"

#include <fmt/core.h>

#include "framework/ranking/merit_order.h"
#include "framework/ranking/weights.h"
#include "framework/support/text.h"

namespace steelyard::ranking {
namespace {

// The default comes first.
std::vector<Normalization> NormalizationsOf(Method method) {
  using enum Normalization;
  if (method == Method::kWeightedSum) return {kMinmax, kSum, kLinear};
  if (method == Method::kWeightedProduct) return {kLinear, kSum};
  if (method == Method::kTopsis) return {kMinmax, kVector};
  return {};
}

std::vector<Extent> ExtentsOf(const DecisionMatrix& matrix) {
  const double any = 0;
  std::vector<Extent> extents(matrix.columns.size(), Extent({.values = {&any, 1}}));
  ForEachColumn(matrix, [&](size_t j) { extents[j] = Extent(matrix.columns[j]); });
  return extents;
}

void ChooseDefaultWeighting(const DecisionMatrix& matrix, Options& options,
                            std::vector<std::string>& warnings) {
  const bool all_have_a_zero = std::ranges::none_of(
      matrix.columns, [](const Column& column) { return column.logarithmic || column.graded; });
  options.weighting = all_have_a_zero ? Weighting::kEntropy : Weighting::kEntropyMinmax;
  if (!all_have_a_zero) return;

  const std::vector<Extent> extents = ExtentsOf(matrix);
  for (size_t j = 0; j < extents.size(); ++j) {
    if (extents[j].least() >= 0) continue;
    const Column& column = matrix.columns[j];
    options.weighting = Weighting::kEntropyMinmax;
    warnings.push_back(
        column.name +
        " has a negative value, so the weights are entropy_minmax instead of entropy");
    return;
  }
}

// The decision index turns benefits into costs first, so its weights see the reciprocals.
std::vector<double> WeighReciprocals(DecisionMatrix matrix, const Options& options,
                                     std::vector<std::string>& warnings) {
  std::vector<std::vector<double>> reciprocals;
  for (Column& column : matrix.columns) {
    const Extent extent(column);
    // The scorer refuses a column that has no reciprocals.
    if (!column.maximize || extent.least() <= 0) continue;
    std::vector<double>& values = reciprocals.emplace_back();
    for (const double value : column.values) values.push_back(extent.least() / value);
    column.values = values;
    column.maximize = false;
    column.ends.reset();
  }
  return Weigh(matrix, options, warnings);
}

void WarnOfMisleadingColumns(const DecisionMatrix& matrix, Ranking& ranking) {
  std::vector<std::string>& warnings = ranking.warnings;
  const size_t count = matrix.columns.size();
  if (matrix.row_count() == 1) {
    if (count > 1)
      warnings.emplace_back(
          "there is only one scenario to rank, so its score and the weights say nothing");
    return;
  }
  const Options& options = ranking.options;
  const bool stretches = options.normalization == Normalization::kMinmax ||
                         options.method == Method::kVikor || options.method == Method::kPromethee;
  const std::vector<Extent> extents = ExtentsOf(matrix);
  size_t constant = 0;
  for (size_t j = 0; j < count; ++j) {
    const Column& column = matrix.columns[j];
    const Extent& extent = extents[j];
    const double range = extent.most() - extent.least();
    if (extent.IsConstant()) {
      ++constant;
      if (count == 1) continue;
      const char* alike = column.ends ? "scores the same within its fixed ends" : "is the same";
      warnings.push_back(fmt::format("{} {} for every scenario, so it has no effect on the ranking",
                                     column.name, alike));
    } else if (count == 1) {
      continue;
    } else if (options.weighting == Weighting::kEntropy && column.maximize &&
               extent.least() >= 0.9 && extent.most() <= 1 &&
               ranking.weights[j] < 0.25 / static_cast<double>(count)) {
      warnings.push_back(fmt::format(
          "entropy gives {} a weight of only {:.2g}, because values near 1 look alike to it; rank "
          "on {} "
          "instead, or use entropy_minmax",
          column.name, ranking.weights[j],
          column.complement.empty() ? "1 minus it (as unavailability is to availability)"
                                    : column.complement));
    } else if (stretches && !column.ends && range < 1e-6 * extent.magnitude()) {
      warnings.push_back(fmt::format(
          "{} is nearly constant: its range of {:.3g} is stretched to the full scale by {}",
          column.name, range, options.method == Method::kPromethee ? "promethee" : "minmax"));
    } else {
      ranking.unremarkable.push_back(j);
    }
  }
  if (constant == count)
    warnings.emplace_back("no objective tells the scenarios apart, so all tie");
}

void AssignRanks(Ranking& ranking) {
  const std::vector<double>& merits = ranking.merits;
  std::vector<uint32_t>& order = ranking.order = RowsByMerit(merits);
  ranking.ranks.resize(order.size());
  for (size_t leader = 0, next = 0; leader < order.size(); leader = next) {
    const double best = merits[order[leader]];
    do {
      ranking.ranks[order[next++]] = static_cast<uint32_t>(leader + 1);
    } while (next < order.size() && best - merits[order[next]] <= ranking.tie_gap);
    if (next - leader > 1) std::sort(order.data() + leader, order.data() + next);
  }
}

// Opricovic and Tzeng 2004: the best alone if its lead is clear and it is also best by S or R.
std::vector<uint32_t> CompromiseSet(const Ranking& ranking) {
  const std::vector<uint32_t>& order = ranking.order;
  if (order.size() == 1) return order;
  const double clear_lead = 1 / static_cast<double>(order.size() - 1) - ranking.tie_gap;
  std::vector<uint32_t> set;
  for (const uint32_t row : order) {
    if (ranking.scores[row] - ranking.scores[order[0]] < clear_lead) set.push_back(row);
  }
  std::vector<double> total, largest;
  ranking.scorer.Regrets(ranking.weights, total, largest);
  const bool stable = total[order[0]] <= std::ranges::min(total) + kRounding ||
                      largest[order[0]] <= std::ranges::min(largest) + kRounding;
  if (set.size() == 1 && !stable) set.push_back(order[1]);
  return set;
}

void WarnOfIncomparableRows(const DecisionMatrix& matrix, Ranking& ranking) {
  const Distillations places = ranking.scorer.Distilled(ranking.weights);
  const uint32_t winner = ranking.order.front();
  const auto count = std::ranges::count_if(
      ranking.order, [&](uint32_t row) { return places.AreIncomparable(winner, row); });
  if (count == 0) return;
  ranking.warnings.push_back(fmt::format(
      "electre_iii cannot compare {} with {}: each is ahead in one of its two distillations",
      matrix.row_name(winner), Counted(static_cast<double>(count), "other scenario")));
}

// Straight from the values, so that round figures give a round score.
std::vector<double> NetWorths(const DecisionMatrix& matrix) {
  std::vector<double> totals(matrix.row_count());
  for (const Column& column : matrix.columns) {
    const double worth = column.maximize ? column.worth.value_or(0) : -column.worth.value_or(0);
    for (size_t row = 0; row < totals.size(); ++row) totals[row] += worth * column.values[row];
  }
  return totals;
}

void SettleWorths(const std::vector<Column>& columns, Options& options) {
  const auto has_worth = [](const Column& column) { return column.worth.has_value(); };
  const bool asked_for = options.weighting == Weighting::kWorth ||
                         options.method == Method::kNetWorth ||
                         std::ranges::any_of(columns, has_worth);
  if (!asked_for) return;
  if (const auto lacking = std::ranges::find_if_not(columns, has_worth); lacking != columns.end()) {
    throw Refusal(
        fmt::format("{} needs a worth: give one for every objective or for none; money "
                    "itself has a worth of 1",
                    lacking->name));
  }

  if (options.weighting == Weighting::kDefault) options.weighting = Weighting::kWorth;
  if (options.weighting == Weighting::kWorth && options.method == Method::kWeightedSum &&
      options.normalization == Normalization::kDefault)
    options.method = Method::kNetWorth;
  if (options.method == Method::kNetWorth && options.weighting != Weighting::kWorth)
    throw Refusal("net_worth takes no weights: each objective counts by its worth");
}

}  // namespace

Options CheckedOptions(Options options, const std::vector<Column>& columns) {
  SettleWorths(columns, options);
  const std::vector<Normalization> allowed = NormalizationsOf(options.method);
  if (options.normalization == Normalization::kDefault) {
    if (!allowed.empty()) options.normalization = allowed.front();
  } else if (std::ranges::find(allowed, options.normalization) == allowed.end()) {
    std::string names;
    for (const Normalization one : allowed) names += (names.empty() ? "" : " or ") + NameOf(one);
    throw Refusal(fmt::format("{} takes {} normalization, not {}", NameOf(options.method),
                              allowed.empty() ? "no" : names, NameOf(options.normalization)));
  }
  for (const Column& column : columns) CheckColumn(column);
  return options;
}

std::vector<uint32_t> Scored::Winners() const {
  const double best = std::ranges::max(merits);
  std::vector<uint32_t> winners;
  for (uint32_t row = 0; row < merits.size(); ++row) {
    if (best - merits[row] <= tie_gap) winners.push_back(row);
  }
  return winners;
}

Scored Score(const DecisionMatrix& matrix, const Options& options) {
  return Score(ScaledMatrix(matrix), options);
}

Scored Score(const ScaledMatrix& scaled, Options options) {
  const DecisionMatrix& matrix = scaled.matrix();
  if (matrix.columns.empty()) throw Refusal("there is no objective to rank by");
  if (matrix.row_count() == 0) throw Refusal("there is nothing to rank");
  options = CheckedOptions(std::move(options), scaled.original().columns);
  std::vector<std::string> warnings;
  if (options.weighting == Weighting::kDefault) ChooseDefaultWeighting(matrix, options, warnings);
  const std::vector<double> weights = options.method == Method::kDecisionIndex
                                          ? WeighReciprocals(matrix, options, warnings)
                                          : Weigh(matrix, options, warnings);
  // With one objective the weighting cannot matter.
  if (weights.size() == 1) warnings.clear();
  Scored scored{options, weights, Scorer(matrix, options, weights), {}, 0, std::move(warnings)};
  scored.tie_gap = scored.scorer.Merits(weights, scored.merits);
  return scored;
}

Ranking Rank(const DecisionMatrix& matrix, const Options& options) {
  return Rank(ScaledMatrix(matrix), options);
}

Ranking Rank(const ScaledMatrix& scaled, const Options& options) {
  const DecisionMatrix& matrix = scaled.matrix();
  Ranking ranking{Score(scaled, options)};
  ranking.scores = ranking.options.method == Method::kNetWorth ? NetWorths(matrix) : ranking.merits;
  if (LowWins(options.method)) {
    for (double& score : ranking.scores) score = 0 - score;
  }
  AssignRanks(ranking);
  if (options.method == Method::kVikor) ranking.compromise_set = CompromiseSet(ranking);
  if (options.method == Method::kElectre) WarnOfIncomparableRows(matrix, ranking);
  WarnOfMisleadingColumns(matrix, ranking);
  return ranking;
}

}  // namespace steelyard::ranking
