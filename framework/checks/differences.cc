#include "framework/checks/differences.h"

#include <fmt/core.h>
#include <google/protobuf/util/message_differencer.h>

#include <cmath>
#include <deque>
#include <set>

#include "framework/study/wording.h"
#include "framework/support/digits.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

namespace pb = google::protobuf;
using Lines = std::vector<std::string>;
// Values as text, by what they are.
using Facts = std::map<std::string, std::string>;

void CompareFacts(const Facts& before, const Facts& after, Lines& lines) {
  for (const auto& [what, value] : before) {
    const auto later = after.find(what);
    if (later == after.end())
      lines.push_back(fmt::format("{}: {} -> not there", what, value));
    else if (later->second != value)
      lines.push_back(fmt::format("{}: {} -> {}", what, value, later->second));
  }
  for (const auto& [what, value] : after) {
    if (!before.contains(what)) lines.push_back(fmt::format("{}: not there -> {}", what, value));
  }
}

void CompareNumbers(const std::string& what, double before, double after, double floor,
                    Lines& lines) {
  const double allowed = 1e-9 * std::max(floor, std::min(std::abs(before), std::abs(after)));
  if (before == after || (std::isnan(before) && std::isnan(after)) ||
      std::abs(before - after) <= allowed)
    return;
  const auto [from, to] = RoundedApart(before, after, 6);
  lines.push_back(fmt::format("{}: {} -> {}", what, from, to));
}

// Paths are those of --set. An item goes by its name if it has one, so that one more shifts no
// other.
void Flatten(const pb::Value& value, const std::string& path, Facts& facts) {
  if (value.has_struct_value()) {
    if (value.struct_value().fields().empty()) facts[path] = "{}";
    for (const auto& [name, field] : value.struct_value().fields())
      Flatten(field, fmt::format("{}.{}", path, name), facts);
  } else if (value.has_list_value()) {
    std::set<std::string> taken;
    for (const pb::Value& item : value.list_value().values()) {
      std::string key = std::to_string(taken.size());
      for (const char* field : {"metric", "decision", "label", "name"}) {
        const auto name = item.struct_value().fields().find(field);
        if (name != item.struct_value().fields().end() &&
            !taken.contains(name->second.string_value()))
          key = name->second.string_value();
      }
      taken.insert(key);
      Flatten(item, fmt::format("{}[{}]", path, key), facts);
    }
  } else if (value.has_string_value()) {
    facts[path] = Quoted(value.string_value());
  } else {
    facts[path] = value.has_bool_value() ? fmt::format("{}", value.bool_value())
                                         : fmt::format("{}", value.number_value());
  }
}

Facts InputsOf(const proto::Provenance& provenance) {
  Facts facts = {{"seed", std::to_string(provenance.seed())}};
  for (const auto& [name, field] : provenance.case_().fields()) Flatten(field, name, facts);
  for (const proto::Provenance::File& file : provenance.files()) {
    if (!file.is_case())
      facts["data file " + file.path()] = "SHA-256 " + file.sha256().substr(0, 12);
  }
  if (provenance.has_rank()) facts["flags"] = provenance.rank().ShortDebugString();
  return facts;
}

Facts VersionsOf(const proto::Provenance& provenance) {
  Facts facts;
  for (const auto& plugin : provenance.plugins())
    facts[fmt::format("version of {} {}", plugin.role(), plugin.name())] = plugin.version();
  return facts;
}

Facts LeaderOf(const Outcome& outcome) {
  Facts facts = {{"status", proto::Search::Status_Name(outcome.result.search().status())}};
  if (outcome.ranked_count() == 0) return facts;
  facts["the best design"] = Quoted(outcome.names[outcome.order[0]]);
  for (int d = 0; d < outcome.result.decisions_size(); ++d)
    facts["the best design's " + outcome.result.decisions(d)] =
        outcome.choices[d][outcome.order[0]];
  return facts;
}

// A design that a search found is named after its rank, so it is known by its choices instead.
std::string IdentityOf(const Outcome& outcome, uint32_t row) {
  if (!outcome.found[row] || !outcome.names[row].starts_with("design-")) return outcome.names[row];
  std::string identity;
  for (const ChoiceColumn& column : outcome.choices) identity.append(1, '\0').append(column[row]);
  return identity;
}

std::string RankOf(const Outcome& outcome, uint32_t row) {
  return outcome.ranks[row] > 0 ? std::to_string(outcome.ranks[row]) : "unranked";
}

// Whether a sentence ends as "from 0.996 to 0.996." does.
bool HidesItsChange(std::string_view sentence) {
  const size_t to = sentence.rfind(" to ");
  if (to == std::string_view::npos || !sentence.ends_with('.')) return false;
  const std::string_view figure = sentence.substr(to + 4, sentence.size() - to - 5);
  return sentence.ends_with(fmt::format(" from {0} to {0}.", figure));
}

// A stored result may have such a sentence, and more digits in its place are no difference. The
// figures behind it are compared on their own.
void DropSentencesThatHideTheirChange(proto::Robustness& first, proto::Robustness& second) {
  for (int i = 0; i < std::min(first.summary_size(), second.summary_size()); ++i) {
    if (!HidesItsChange(first.summary(i)) && !HidesItsChange(second.summary(i))) continue;
    first.set_summary(i, "");
    second.set_summary(i, "");
  }
}

// A stored result may say "1 failures", and the singular in its place is no difference.
bool HasPluralAfterOne(const proto::Recommendation& recommendation) {
  std::string words = fmt::format(" {} {} {} {}", recommendation.sentence(), recommendation.cost(),
                                  recommendation.gain(), recommendation.confidence());
  for (const std::string& caution : recommendation.cautions()) words += " " + caution;
  return std::ranges::any_of(kPluralUnits, [&](std::string_view unit) {
    return words.find(fmt::format(" 1 {}", unit)) != std::string::npos;
  });
}

void DropWording(proto::Recommendation& recommendation) {
  recommendation.clear_sentence();
  recommendation.clear_what();
  recommendation.clear_cost();
  recommendation.clear_gain();
  recommendation.clear_confidence();
  recommendation.clear_cautions();
  for (proto::Recommendation::Action& action : *recommendation.mutable_actions())
    action.clear_text();
}

// A later release may give more metrics, which is noted once and not again for their draws.
void DropSpreadsOfNewMetrics(const proto::Result& before, proto::Result& after) {
  if (!after.has_uncertainty()) return;
  std::set<std::string> added;
  for (const proto::Result::Metric& metric : after.metrics()) added.insert(metric.name());
  for (const proto::Result::Metric& metric : before.metrics()) added.erase(metric.name());
  for (proto::Uncertainty::Scenario& scenario : *after.mutable_uncertainty()->mutable_scenarios()) {
    for (const std::string& name : added) scenario.mutable_metrics()->erase(name);
  }
}

// The parts that follow from the scenarios are only named.
void CompareOtherParts(proto::Result before, proto::Result after, Lines& lines) {
  const bool same_wording = before.provenance().host_version() == after.provenance().host_version();
  const bool has_plural_after_one = HasPluralAfterOne(before.recommendation());
  // The first results had no recommendation, and gaining one is no difference.
  const bool both_recommend = before.has_recommendation() && after.has_recommendation();
  for (proto::Result* result : {&before, &after}) {
    // The designs of a search that was cut short are verified as a list, which reads otherwise.
    if (!same_wording || has_plural_after_one || result->search().cut_short())
      DropWording(*result->mutable_recommendation());
    // Such a list has another order too, which shows in the names that are given for a tie.
    if (result->search().cut_short() && result->has_robustness()) {
      for (auto& variant : *result->mutable_robustness()->mutable_variants()) {
        if (variant.winners_size() > 1) variant.clear_winners();
      }
    }
    if (!both_recommend) result->clear_recommendation();
    for (proto::Result::Objective& objective : *result->mutable_objectives())
      objective.clear_weight();
    if (!same_wording && result->has_robustness()) result->mutable_robustness()->clear_summary();
    if (result->has_uncertainty()) result->mutable_uncertainty()->clear_summary();
    // Like all warnings, doubts are advice on the figures and none of them.
    result->mutable_ranking()->clear_doubts();
    // The work that a search took is no part of its answer.
    result->mutable_search()->clear_evaluations();
    result->mutable_search()->clear_nodes();
  }
  if (before.has_robustness() && after.has_robustness())
    DropSentencesThatHideTheirChange(*before.mutable_robustness(), *after.mutable_robustness());
  DropSpreadsOfNewMetrics(before, after);
  pb::util::DefaultFieldComparator numbers;
  numbers.set_float_comparison(pb::util::DefaultFieldComparator::APPROXIMATE);
  numbers.SetDefaultFractionAndMargin(1e-6, 1e-12);
  pb::util::MessageDifferencer differencer;
  differencer.set_field_comparator(&numbers);
  differencer.set_message_field_comparison(pb::util::MessageDifferencer::EQUIVALENT);
  std::vector<std::string> parts;
  for (const char* part : {"objectives", "constraints", "ranking", "search", "robustness",
                           "changes", "recommendation", "uncertainty"}) {
    const std::vector fields = {proto::Result::descriptor()->FindFieldByName(part)};
    if (!differencer.CompareWithFields(before, after, fields, fields)) parts.emplace_back(part);
  }
  if (!parts.empty()) lines.push_back("other fields differ in " + Listed(parts, parts.size()));
}

std::string PlaceInSweep(const proto::Result& result, const proto::SweepPoint& point) {
  return fmt::format("with {}={}", result.sweep_summary().field(), point.value());
}

Facts WinnersOfSweep(const proto::Result& result) {
  Facts facts;
  for (const proto::SweepPoint& point : result.sweep()) {
    const std::string place = PlaceInSweep(result, point);
    facts["status " + place] = proto::Search::Status_Name(point.status());
    for (const auto& [decision, option] : point.choices())
      facts[fmt::format("{} {}", decision, place)] = option;
  }
  int number = 0;
  for (const proto::SweepSummary::Stretch& stretch : result.sweep_summary().stretches()) {
    facts[fmt::format("stretch {} of the sweep", ++number)] =
        fmt::format("{} to {}{}", stretch.from().value(), stretch.to().value(),
                    stretch.change().empty() ? "" : " (" + stretch.change() + ")");
  }
  return facts;
}

void CompareSweeps(const proto::Result& before, const proto::Result& after, Differences& found) {
  const std::string &first = before.sweep_summary().field(),
                    &second = after.sweep_summary().field();
  if (first != second) {
    found.inputs.push_back(fmt::format("sweep: {} -> {}", first.empty() ? "none" : first,
                                       second.empty() ? "none" : second));
    return;
  }
  CompareFacts(WinnersOfSweep(before), WinnersOfSweep(after), found.choices);
  for (const proto::SweepPoint& point : before.sweep()) {
    const auto twin = std::ranges::find(after.sweep(), point.value(), &proto::SweepPoint::value);
    if (twin == after.sweep().end()) continue;
    for (const proto::Result::Metric& metric : before.metrics()) {
      const std::string& name = metric.name();
      if (!point.metrics().contains(name) || !twin->metrics().contains(name)) continue;
      CompareNumbers(name + " " + PlaceInSweep(before, point), point.metrics().at(name),
                     twin->metrics().at(name), 0, found.metrics);
    }
  }
}

class ScenarioComparer {
 public:
  ScenarioComparer(const Outcome& before, const Outcome& after, Differences& found)
      : before_(before), after_(after), found_(found) {
    for (const proto::Result::Metric& metric : before.result.metrics()) {
      if (places_.emplace_back(after.MetricIndex(metric.name())) == after.metrics.size())
        found.metrics.push_back(metric.name() + " is only in the first");
    }
    for (const proto::Result::Metric& metric : after.result.metrics()) {
      if (before.MetricIndex(metric.name()) == before.metrics.size())
        added_.push_back(metric.name() + " is only in the second");
    }
  }

  void Run() {
    std::map<std::string, std::deque<uint32_t>> unmatched;
    for (const uint32_t row : after_.order) unmatched[IdentityOf(after_, row)].push_back(row);
    std::vector<bool> matched(after_.names.size());
    for (const uint32_t row : before_.order) {
      std::deque<uint32_t>& twins = unmatched[IdentityOf(before_, row)];
      if (twins.empty()) {
        found_.choices.push_back(Quoted(before_.names[row]) + " of the first is not in the second");
        continue;
      }
      Compare(row, twins.front());
      matched[twins.front()] = true;
      twins.pop_front();
    }
    for (const uint32_t row : after_.order) {
      if (!matched[row])
        found_.choices.push_back(Quoted(after_.names[row]) + " of the second is not in the first");
    }
    found_.metrics.insert(found_.metrics.end(), added_.begin(), added_.end());
    found_.added_metric_count = added_.size();
  }

 private:
  void Compare(uint32_t row, uint32_t twin) {
    std::string name = " of " + Quoted(before_.names[row]);
    if (before_.names[row] != after_.names[twin])
      name += " (now " + Quoted(after_.names[twin]) + ")";
    const auto choices_of = [&](const Outcome& outcome, uint32_t own) {
      Facts facts;
      for (int d = 0; d < outcome.result.decisions_size(); ++d)
        facts[outcome.result.decisions(d) + name] = outcome.choices[d][own];
      return facts;
    };
    CompareFacts(choices_of(before_, row), choices_of(after_, twin), found_.choices);
    for (size_t m = 0; m < places_.size(); ++m) {
      if (places_[m] == after_.metrics.size()) continue;
      CompareNumbers(before_.result.metrics(static_cast<int>(m)).name() + name,
                     before_.metrics[m][row], after_.metrics[places_[m]][twin], 0, found_.metrics);
    }
    CompareFacts({{"rank" + name, RankOf(before_, row)}}, {{"rank" + name, RankOf(after_, twin)}},
                 found_.ranks);
    if (before_.ranks[row] == after_.ranks[twin])
      CompareNumbers("score" + name, before_.scores[row], after_.scores[twin], 1, found_.ranks);
  }

  const Outcome &before_, &after_;
  Differences& found_;
  // Where each metric of the first is in the second.
  std::vector<size_t> places_;
  Lines added_;
};

}  // namespace

Differences::Differences(const Outcome& before, const Outcome& after) {
  CompareFacts(InputsOf(before.result.provenance()), InputsOf(after.result.provenance()), inputs);
  CompareFacts(VersionsOf(before.result.provenance()), VersionsOf(after.result.provenance()),
               versions);
  CompareFacts(LeaderOf(before), LeaderOf(after), choices);
  CompareFacts({{"method", proto::Ranking::Method_Name(before.result.ranking().method())}},
               {{"method", proto::Ranking::Method_Name(after.result.ranking().method())}}, ranks);
  for (const proto::Result::Objective& objective : before.result.objectives()) {
    const auto twin = std::ranges::find(after.result.objectives(), objective.metric(),
                                        &proto::Result::Objective::metric);
    CompareNumbers("weight of " + objective.metric(), objective.weight(),
                   twin != after.result.objectives().end() ? twin->weight() : 0, 1, ranks);
  }
  ScenarioComparer(before, after, *this).Run();
  CompareSweeps(before.result, after.result, *this);
  CompareOtherParts(before.result, after.result, ranks);
}

}  // namespace steelyard
