#include "framework/study/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "framework/support/digits.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

std::string WithSpaces(std::string name) {
  // What stands in brackets is the user's own name for an item.
  const size_t bracket = std::min(name.find('['), name.size());
  std::replace(name.begin(), name.begin() + static_cast<std::ptrdiff_t>(bracket), '_', ' ');
  if (bracket < name.size() && name.ends_with(']')) {
    name[bracket] = ' ';
    name.pop_back();
  }
  return name;
}

// A word without a vowel, such as mttf, can only be spelt out letter by letter.
bool IsAbbreviation(const std::string& word) {
  return word.find_first_not_of("bcdfghjklmnpqrstvwxz") == std::string::npos;
}

std::string InCapitals(std::string word) {
  for (char& letter : word) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return word;
}

std::string WordsFor(const proto::Result::Metric& metric, std::string_view model) {
  const size_t dot = metric.name().find('.');
  if (model.empty() || dot == std::string::npos) return metric.name();
  const std::string criterion = metric.name().substr(0, dot);
  const std::string own = metric.name().substr(dot + 1);
  if (own == "value") return WithSpaces(criterion);
  if (const std::string word = own.substr(0, own.find('[')); IsAbbreviation(word))
    return WithSpaces(InCapitals(word) + own.substr(word.size()));

  // Two phrases of several words would not read as one, so the metric's own stands alone.
  // A criterion's name of three letters is an abbreviation, and stands for a phrase.
  const bool is_short = criterion.size() <= 3;
  const bool is_phrase = is_short || criterion.find('_') != std::string::npos;
  const bool criterion_adds_nothing = criterion == model ||
                                      own.find(criterion) != std::string::npos ||
                                      (is_phrase && own.find('_') != std::string::npos);
  if (!criterion_adds_nothing) {
    if (is_short) return InCapitals(criterion) + " " + WithSpaces(own);
    return is_phrase ? WithSpaces(criterion) + " " + WithSpaces(own)
                     : WithSpaces(own) + " " + WithSpaces(criterion);
  }
  const bool is_bare_sum = metric.unit() == "money" && (own == "total" || own == "life_cycle");
  return WithSpaces(own) + (is_bare_sum ? " cost" : "");
}

}  // namespace

void LabelMetrics(std::string_view model, proto::Result& result) {
  std::map<std::string, int> uses;
  for (proto::Result::Metric& metric : *result.mutable_metrics()) {
    metric.set_label(WordsFor(metric, model));
    ++uses[metric.label()];
  }
  for (proto::Result::Metric& metric : *result.mutable_metrics()) {
    if (uses[metric.label()] > 1) metric.set_label(metric.name());
    const auto objective =
        std::ranges::find(result.objectives(), metric.name(), &proto::Result::Objective::metric);
    if (objective != result.objectives().end() && !objective->label().empty())
      metric.set_label(objective->label());
  }
}

const proto::Result::Metric& MetricNamed(const Outcome& outcome, const std::string& name) {
  return outcome.result.metrics(static_cast<int>(outcome.MetricIndex(name)));
}

const std::string& LabelOf(const proto::Result::Metric& metric) {
  return metric.label().empty() ? metric.name() : metric.label();
}

bool IsMoney(const proto::Result& result, const proto::Result::Metric& metric) {
  return metric.unit() == "money" || (!metric.unit().empty() && metric.unit() == result.currency());
}

const std::string& UnitOf(const proto::Result& result, const proto::Result::Metric& metric) {
  return IsMoney(result, metric) && !result.currency().empty() ? result.currency() : metric.unit();
}

std::string Grouped(double value, int digits) {
  if (std::isinf(value)) return value > 0 ? "infinity" : "minus infinity";
  std::string text = Rounded(value + 0.0, digits);
  if (text.find('e') != std::string::npos) return text;
  const size_t first_digit = value < 0 ? 1 : 0;
  for (size_t at = std::min(text.find('.'), text.size()); at > first_digit + 3; at -= 3)
    text.insert(at - 3, ",");
  return text;
}

std::string Money(const proto::Result& result, double amount) {
  return Grouped(amount, 4) + (result.currency().empty() ? "" : " " + result.currency());
}

std::string WithUnit(const proto::Result& result, const proto::Result::Metric& metric,
                     const std::string& figure) {
  const std::string& unit = UnitOf(result, metric);
  for (const char* silent : {"", "money", "probability", "count", "share", "time", "severity"}) {
    if (unit == silent) return figure;
  }
  if (figure == "1" && std::ranges::count(kPluralUnits, unit) > 0)
    return "1 " + unit.substr(0, unit.size() - 1);
  return figure + " " + unit;
}

std::pair<std::string, std::string> FiguresApart(double first, double second) {
  constexpr int kMostDigits = 12;
  int digits = DigitsToTellApart({first, second}, 3, kMostDigits);
  // Just below 1, the information is in the two digits after the nines.
  for (const double value : {first, second}) {
    if (value <= 0.99 || value >= 1) continue;
    const int nines = static_cast<int>(std::floor(-std::log10(1 - value)));
    digits = std::clamp(nines + 2, digits, kMostDigits);
  }
  return {Grouped(first, digits), Grouped(second, digits)};
}

std::string PossibleGain(const Outcome& outcome) {
  const proto::Result& result = outcome.result;
  const double gap = result.search().gap();
  std::string share = Grouped(100 * gap, 3) + "%";
  if (result.objectives_size() != 1 || result.objectives(0).has_target() ||
      outcome.ranked_count() == 0)
    return share;

  // The gap is a share of what the search found. A listed scenario may be better still.
  const std::string& name = result.objectives(0).metric();
  const auto found =
      std::ranges::find_if(outcome.order, [&](uint32_t row) { return outcome.found[row]; });
  const uint32_t row = found != outcome.order.end() ? *found : outcome.order[0];
  const double amount = gap * std::abs(outcome.metrics[outcome.MetricIndex(name)][row]);
  const proto::Result::Metric& metric = MetricNamed(outcome, name);
  return fmt::format("{} ({} of {})", share, WithUnit(result, metric, Grouped(amount, 3)),
                     LabelOf(metric));
}

std::string Percent(double share) {
  if (share > 0 && share < 0.005) return "under 1%";
  if (share < 1 && share >= 0.995) return "over 99%";
  return fmt::format("{:.0f}%", 100 * share);
}

std::string Capitalized(std::string text) {
  const auto is_lower = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  const bool second_is_capital = text.size() > 1 && text[1] >= 'A' && text[1] <= 'Z';
  if (!text.empty() && is_lower(text[0]) && !second_is_capital)
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

}  // namespace steelyard
