// Metrics, figures and designs as people say them.
#ifndef STEELYARD_FRAMEWORK_STUDY_WORDING_H_
#define STEELYARD_FRAMEWORK_STUDY_WORDING_H_

#include "framework/study/outcome.h"

namespace steelyard {

// The outcome has a metric of this name.
const proto::Result::Metric& MetricNamed(const Outcome& outcome, const std::string& name);

// Gives each metric its objective's label, or else words made from its name: cost.life_cycle
// becomes "life cycle cost". `model` is the name of the case's model, and empty for a table.
void LabelMetrics(std::string_view model, proto::Result& result);
// Its label; its name in a result that has none.
const std::string& LabelOf(const proto::Result::Metric& metric);

bool IsMoney(const proto::Result& result, const proto::Result::Metric& metric);
// The case's currency in place of "money", if it names one.
const std::string& UnitOf(const proto::Result& result, const proto::Result::Metric& metric);

// To so many significant digits, with commas between the thousands.
std::string Grouped(double value, int digits);
// "1,420 EUR", with cents only for a small sum.
std::string Money(const proto::Result& result, double amount);
// Those that lose their s after a 1. Not every unit that ends in s is a plural: ms, m/s, Celsius.
inline constexpr std::array<std::string_view, 8> kPluralUnits = {
    "failures", "seconds", "minutes", "hours", "days", "weeks", "months", "years"};
// "36 hours". Units that say nothing in a sentence, such as "probability", are left out.
std::string WithUnit(const proto::Result& result, const proto::Result::Metric& metric,
                     const std::string& figure);
// Two values of a metric with few digits, but enough to tell them from each other and from 1.
std::pair<std::string, std::string> FiguresApart(double first, double second);

// What a longer search could still gain, such as "3.1% (512 EUR)". The search has a finite gap. The
// amount is left out unless there is one objective that is wanted low or high.
std::string PossibleGain(const Outcome& outcome);

// Never 0% or 100% for a share that is neither.
std::string Percent(double share);
// With a capital first letter, unless the first word is such as "pH".
std::string Capitalized(std::string text);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_STUDY_WORDING_H_
