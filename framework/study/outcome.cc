#include "framework/study/outcome.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace steelyard {

size_t Outcome::MetricIndex(const std::string& name) const {
  return std::ranges::find(result.metrics(), name, &proto::Result::Metric::name) -
         result.metrics().begin();
}

std::string_view Outcome::ReasonOf(size_t row) const {
  const auto reason = reasons.find(row);
  return reason != reasons.end() ? std::string_view(reason->second) : std::string_view();
}

proto::Result::Scenario Outcome::ScenarioMessage(size_t row) const {
  proto::Result::Scenario scenario;
  scenario.set_name(names[row]);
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
