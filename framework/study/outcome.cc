#include "framework/study/outcome.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace steelyard {

size_t Outcome::MetricIndex(const std::string& name) const {
  return std::ranges::find(result.metrics(), name, &proto::Result::Metric::name) -
         result.metrics().begin();
}

std::vector<size_t> Outcome::KeyMetrics() const {
  std::vector<size_t> indices;
  std::vector<bool> taken(metrics.size());
  const auto add = [&](size_t index) {
    if (!taken[index]) indices.push_back(index);
    taken[index] = true;
  };
  for (const auto& objective : result.objectives()) add(MetricIndex(objective.metric()));
  for (const auto& constraint : result.constraints()) add(MetricIndex(constraint.metric()));
  for (const std::string& name : result.show()) add(MetricIndex(name));
  if (result.objectives().empty() && result.show().empty()) {
    for (size_t index = 0; index < metrics.size(); ++index) add(index);
  }
  return indices;
}

std::optional<uint32_t> Outcome::RowNamed(const std::string& name) const {
  const auto best_among = [&](std::span<const uint32_t> rows) {
    const auto row = std::ranges::find_if(rows, [&](uint32_t one) { return names[one] == name; });
    return row != rows.end() ? std::optional(*row) : std::nullopt;
  };
  // Most rows that are asked for are among the best.
  constexpr size_t kFirstRows = 1000;
  if (order.size() <= kFirstRows) return best_among(order);
  if (const auto row = best_among(std::span(order).first(kFirstRows))) return row;

  // The names are far quicker to walk as they lie in memory. Only twins need the order of rank.
  const auto first = std::ranges::find(names, name);
  if (first == names.end()) return std::nullopt;
  if (std::find(first + 1, names.end(), name) != names.end()) return best_among(order);
  return static_cast<uint32_t>(first - names.begin());
}

uint32_t Outcome::LeadingRow() const {
  const std::string& recommended = result.recommendation().scenario();
  return recommended.empty() ? order.front() : RowNamed(recommended).value_or(order.front());
}

std::string_view Outcome::LabelOfRow(size_t row) const {
  const auto label = labels.find(row);
  return label != labels.end() ? std::string_view(label->second) : std::string_view();
}

std::string_view Outcome::LabelBesideName(size_t row) const {
  std::string_view label = LabelOfRow(row);
  const std::string ending = " (" + names[row] + ")";
  if (label.ends_with(ending)) label.remove_suffix(ending.size());
  return label;
}

std::string_view Outcome::ReasonOf(size_t row) const {
  const auto reason = reasons.find(row);
  return reason != reasons.end() ? std::string_view(reason->second) : std::string_view();
}

proto::Result::Scenario Outcome::ScenarioMessage(size_t row) const {
  proto::Result::Scenario scenario;
  scenario.set_name(names[row]);
  scenario.set_label(std::string(LabelOfRow(row)));
  scenario.set_rank(ranks[row]);
  scenario.set_score(scores[row]);
  scenario.set_feasible(feasible[row]);
  scenario.set_found(found[row]);
  scenario.set_reason(std::string(ReasonOf(row)));
  for (int d = 0; d < result.decisions_size(); ++d) {
    (*scenario.mutable_choices())[result.decisions(d)] = choices[d][row];
  }
  for (int m = 0; m < result.metrics_size(); ++m) {
    if (!std::isnan(metrics[m][row]))
      (*scenario.mutable_metrics())[result.metrics(m).name()] = metrics[m][row];
  }
  if (const auto own = details.find(row); own != details.end()) {
    scenario.mutable_details()->Add(own->second.begin(), own->second.end());
  }
  if (const auto own = notes.find(row); own != notes.end())
    scenario.mutable_notes()->Add(own->second.begin(), own->second.end());
  return scenario;
}

std::string Describe(const proto::Constraint& constraint) {
  std::string text = constraint.metric();
  if (constraint.has_min()) text += fmt::format(" >= {}", constraint.min());
  if (constraint.has_max())
    text += fmt::format("{} <= {}", constraint.has_min() ? " and" : "", constraint.max());
  return text;
}

}  // namespace steelyard
