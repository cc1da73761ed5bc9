#include "framework/study/ranking_step.h"

#include <fmt/core.h>

#include <unordered_set>

#include "framework/ranking/value_sensitivity.h"
#include "framework/study/ahp_weights.h"
#include "framework/study/contenders.h"
#include "framework/study/doubts.h"
#include "framework/study/robustness.h"
#include "framework/study/wording.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

void NameFoundDesigns(Outcome& outcome) {
  if (std::ranges::none_of(outcome.names, &std::string::empty)) return;
  const std::unordered_set<std::string> taken(outcome.names.begin(), outcome.names.end());
  size_t number = 0;
  for (const uint32_t row : outcome.order) {
    std::string& name = outcome.names[row];
    if (!name.empty()) continue;
    do {
      name = fmt::format("design-{}", ++number);
    } while (taken.contains(name));
  }
}

proto::Result::Objective ToObjective(const ranking::Column& column, double weight) {
  proto::Result::Objective objective;
  objective.set_metric(column.name);
  objective.set_direction(column.maximize ? proto::MAXIMIZE : proto::MINIMIZE);
  objective.set_weight(weight);
  objective.set_indifference(column.indifference);
  objective.set_preference(column.preference);
  if (column.veto) objective.set_veto(*column.veto);
  if (column.logarithmic) objective.set_scale(proto::Objective::LOG);
  if (column.ends) objective.set_best(column.ends->best);
  if (column.ends) objective.set_worst(column.ends->worst);
  if (column.target) objective.set_target(*column.target);
  if (column.worth) objective.set_worth(*column.worth);
  if (!column.label.empty()) objective.set_label(column.label);
  return objective;
}

void RecordMethod(const RankingRequest& request, const ranking::Options& used,
                  const std::vector<double>& weights, proto::Result& result) {
  for (size_t j = 0; j < request.columns.size(); ++j)
    *result.add_objectives() = ToObjective(request.columns[j], weights[j]);
  result.set_currency(request.currency);

  proto::Result::Ranking& method = *result.mutable_ranking() = request.ahp;
  method.set_weights(static_cast<proto::Ranking::Weights>(used.weighting));
  method.set_method(static_cast<proto::Ranking::Method>(used.method));
  method.set_normalization(static_cast<proto::Ranking::Normalization>(used.normalization));
  method.set_score_direction(ranking::LowWins(used.method) ? proto::MINIMIZE : proto::MAXIMIZE);
  if (used.method == ranking::Method::kVikor) method.set_vikor_v(used.vikor_v);
}

void WarnIfWithinNoise(const Contenders& contenders, const ranking::Ranking& ranking,
                       Outcome& outcome) {
  if (ranking.order.size() < 2) return;
  const uint32_t first = contenders.rows[ranking.order[0]],
                 second = contenders.rows[ranking.order[1]];
  std::vector<std::pair<double, double>> errors;
  for (const ranking::Column& column : contenders.matrix.columns) {
    const std::string& error = MetricNamed(outcome, column.name).error_metric();
    errors.emplace_back();
    if (error.empty()) continue;
    const std::vector<double>& values = outcome.metrics[outcome.MetricIndex(error)];
    errors.back() = {values[first], values[second]};
  }
  if (!ranking::WithinNoise(contenders.matrix, ranking, errors)) return;
  outcome.result.add_warnings(fmt::format("{} and {} cannot be told apart: {}",
                                          Quoted(outcome.names[first]),
                                          Quoted(outcome.names[second]), kLeadWithinNoise));
}

void NoteInfiniteValues(const ranking::ScaledMatrix& scaled, proto::Result& result) {
  for (size_t j = 0; j < scaled.original().columns.size(); ++j) {
    const ranking::Column& column = scaled.original().columns[j];
    const std::optional<double> stand_in = scaled.StandIn(j);
    if (!stand_in || ranking::Extent(column).IsConstant()) continue;
    result.add_notes(fmt::format(
        "An infinite {} is better than any finite one. Weights and scores count it as {}.",
        column.name, Rounded(*stand_in, 6)));
  }
}

void AppendUnranked(Outcome& outcome) {
  for (const auto& [row, reason] : outcome.reasons)
    outcome.order.push_back(static_cast<uint32_t>(row));
  NameFoundDesigns(outcome);
}

void RankContenders(const RankingRequest& request, const Contenders& contenders, Outcome& outcome) {
  const ranking::ScaledMatrix scaled(contenders.matrix);
  const ranking::Ranking ranking = ranking::Rank(scaled, request.options);
  outcome.order = ranking.order;
  if (!outcome.reasons.empty()) {
    for (uint32_t& row : outcome.order) row = contenders.rows[row];
  }
  for (size_t i = 0; i < ranking.order.size(); ++i) {
    outcome.ranks[contenders.rows[i]] = ranking.ranks[i];
    outcome.scores[contenders.rows[i]] = ranking.scores[i];
  }
  AppendUnranked(outcome);

  proto::Result& result = outcome.result;
  RecordMethod(request, ranking.options, ranking.weights, result);
  const RowNames name = [&](size_t i) -> const std::string& {
    return outcome.names[contenders.rows[i]];
  };
  for (const uint32_t i : ranking.compromise_set)
    result.mutable_ranking()->add_compromise_set(name(i));
  RemarkOnComparisons(scaled, ranking, name, result);
  for (const std::string& warning : ranking.warnings) result.add_warnings(warning);
  AddDoubts(request, scaled, ranking, name, result);
  WarnIfWithinNoise(contenders, ranking, outcome);
  NoteInfiniteValues(scaled, result);

  if (ranking.order.size() < 2 || request.columns.size() < 2) return;
  if (request.robustness.value_or(ranking.order.size() <= kMostRowsExaminedInFull)) {
    *result.mutable_robustness() = AssessRobustness(contenders.matrix, ranking, name, request.seed);
  } else if (!request.robustness) {
    result.add_notes(fmt::format(
        "Robustness is not computed for more than {} scenarios unless you give --robustness.",
        kMostRowsExaminedInFull));
  }
}

}  // namespace

ranking::Column ToColumn(const proto::Result::Objective& objective) {
  ranking::Column column{.name = objective.metric(),
                         .maximize = objective.direction() == proto::MAXIMIZE,
                         .indifference = objective.indifference(),
                         .preference = objective.preference(),
                         .logarithmic = objective.scale() == proto::Objective::LOG,
                         .label = objective.label()};
  if (objective.has_veto()) column.veto = objective.veto();
  if (objective.has_best()) column.ends = ranking::Ends{objective.worst(), objective.best()};
  if (objective.has_target()) column.target = objective.target();
  if (objective.has_worth()) column.worth = objective.worth();
  return column;
}

void AddParts(const Outcome& outcome, size_t count, proto::Report& report) {
  const proto::Result::Ranking& method = outcome.result.ranking();
  const ranking::Options options{
      .method = static_cast<ranking::Method>(method.method()),
      .normalization = static_cast<ranking::Normalization>(method.normalization())};
  std::vector<ranking::Column> columns;
  for (const proto::Result::Objective& objective : outcome.result.objectives()) {
    columns.push_back(ToColumn(objective));
    report.add_parts();
  }
  const Contenders contenders(columns, outcome);

  // A stored result may have been edited, so that no scale fits its values.
  std::optional<ranking::ScaledMatrix> scaled;
  try {
    std::ranges::for_each(columns, ranking::CheckColumn);
    scaled.emplace(contenders.matrix);
  } catch (const ranking::Refusal&) {
    return;
  }

  for (int j = 0; j < report.parts_size(); ++j) {
    proto::Report::Parts& shown = *report.mutable_parts(j);
    try {
      const ranking::Parts parts = ranking::PartsOf(scaled->matrix(), j, options);
      shown.set_best(parts.best);
      shown.set_worst(parts.worst);
      for (const uint32_t row : std::span(outcome.order).first(count))
        shown.add_values(parts.values[contenders.IndexOf(row)]);
    } catch (const ranking::Refusal&) {
      shown.Clear();
    }
  }
}

void RankOutcome(const RankingRequest& request, Outcome& outcome) {
  outcome.ranks.assign(outcome.names.size(), 0);
  outcome.scores.assign(outcome.names.size(), 0);
  const Contenders contenders(request.columns, outcome);
  if (!contenders.rows.empty() && !request.columns.empty()) {
    try {
      return RankContenders(request, contenders, outcome);
    } catch (const ranking::Refusal& refusal) {
      throw InputError(request.place, refusal.what());
    }
  }
  // Nothing to compare, or nothing to compare by.
  outcome.order = contenders.rows;
  for (const uint32_t row : contenders.rows) outcome.ranks[row] = 1;
  AppendUnranked(outcome);
  const std::vector<double> equal(
      request.columns.size(), 1 / static_cast<double>(std::max<size_t>(request.columns.size(), 1)));
  ranking::Options used = request.options;
  used.weighting = ranking::Weighting::kEqual;
  RecordMethod(request, used, equal, outcome.result);
}

}  // namespace steelyard
