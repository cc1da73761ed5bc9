#include "framework/study/uncertain_data.h"

#include <fmt/core.h>

#include <cmath>

#include "framework/cases/rules.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

using uncertainty::Distribution;

constexpr size_t kMostUncertainFields = 100'000;
// Each takes a pass over a list, and no more are shown.
constexpr size_t kMostMistakesInPaths = 100;

// The schema requires it.
double Given(const Node& block, const char* name) { return block.Number(name).value_or(0); }

std::pair<double, double> RangeOfDraws(const Node& block) {
  const double least = Given(block, "min"), most = Given(block, "max");
  if (least >= most) {
    throw InputError(block.PlaceOf("min"),
                     fmt::format("min must be below max ({}), got {}", most, least));
  }
  return {least, most};
}

// `usual` is the case's value, or 1 for a factor on it.
Distribution ReadDistribution(const Node& entry, double usual) {
  if (const std::optional<double> factor = entry.Number("error_factor"))
    return uncertainty::LogNormal(usual, *factor);
  if (const Node* normal = entry.Find("normal"))
    return uncertainty::Normal(normal->Number("mean").value_or(usual), Given(*normal, "sd"));
  if (const Node* beta = entry.Find("beta"))
    return uncertainty::Beta(Given(*beta, "alpha"), Given(*beta, "beta"));
  if (const Node* gamma = entry.Find("gamma")) {
    const double shape = Given(*gamma, "shape");
    return uncertainty::Gamma(shape, gamma->Number("scale").value_or(usual / shape));
  }
  if (const Node* uniform = entry.Find("uniform")) {
    const auto [least, most] = RangeOfDraws(*uniform);
    return uncertainty::Uniform(least, most);
  }

  const Node* triangular = entry.Find("triangular");
  if (triangular == nullptr) {
    throw InputError(entry.place,
                     "uncertain needs error_factor, uniform, triangular, normal, gamma or beta");
  }
  const auto [least, most] = RangeOfDraws(*triangular);
  const double mode = triangular->Number("mode").value_or(usual);
  if (mode < least || mode > most) {
    throw InputError(triangular->PlaceOf("mode"),
                     fmt::format("mode must lie from min to max, got {}{}", mode,
                                 triangular->Find("mode") != nullptr ? "" : " from the case"));
  }
  return uncertainty::Triangular(least, mode, most);
}

// Most likely a factor without `relative`, or another unit.
void WarnIfFarFromDraws(const UncertainField& field, bool relative) {
  constexpr double kTail = 1e-9;
  const auto [least, most] =
      std::minmax({field.distribution(kTail), field.distribution(1 - kTail)});
  const double value = field.number.value, slack = 0.01 * (most - least) + kTail * std::abs(value);
  if (value >= least - slack && value <= most + slack) return;
  const Place& place = field.place;
  if (place.source == nullptr || place.source->log == nullptr) return;
  place.Warn(fmt::format("{} is {} in the case, but is drawn from {} to {}{}", field.number.path,
                         Rounded(value), Rounded(least, 3), Rounded(most, 3),
                         relative ? "" : "; for a factor on it, add relative: true"));
}

UncertainField ReadUncertainField(const Node& entry, const CaseNumber& number) {
  const std::string top = number.path.substr(0, number.path.find_first_of(".["));
  if (!std::set<std::string>{"model", "criteria", "objectives", "constraints", "ranking"}.contains(
          top)) {
    throw InputError(entry.PlaceOf("field"),
                     number.path + " has no bearing on the figures or the rank of a design");
  }
  if (!std::isfinite(number.value))
    throw InputError(entry.PlaceOf("field"), number.path + " is infinite, so it has no spread");

  const bool relative = entry.Number("relative").value_or(0) != 0;
  UncertainField field{number, ReadDistribution(entry, relative ? 1 : number.value),
                       entry.Text("group"), entry.place};
  if (relative) {
    field.distribution = [factor = field.distribution, value = number.value](double share) {
      return value * factor(share);
    };
  }
  WarnIfFarFromDraws(field, relative);
  return field;
}

}  // namespace

double DeviateNames::Share(const char* name) {
  const std::lock_guard lock(mutex_);
  names_.insert(name);
  return -1;
}

UncertainData ReadUncertainData(const Node& root, const Catalog& catalog, Mistakes& mistakes) {
  UncertainData data;
  const std::optional<double> samples = root.Number("uncertain_samples");
  if (!samples && root.Find("uncertain") == nullptr) return data;
  data.samples = static_cast<uint32_t>(
      samples.value_or(DefaultNumber(root.type->FindFieldByName("uncertain_samples"))));
  if (samples > 0) data.deviates = std::make_unique<DeviateNames>();

  Binder binder(catalog, mistakes);
  std::map<decltype(CaseNumber::route), Place> taken;
  ItemsByName known;
  for (const Node& entry : root.All("uncertain")) {
    if (mistakes.count() > kMostMistakesInPaths) break;
    if (entry.incomplete || !entry.Usable()) continue;
    const Place& place = entry.PlaceOf("field");
    try {
      for (const CaseNumber& number :
           FindNumbers(root, entry.Text("field"), place, binder, known)) {
        if (data.fields.size() == kMostUncertainFields) {
          mistakes.Add(place, "at most 100,000 numbers of a case can be uncertain");
          return data;
        }
        if (const auto [first, fresh] = taken.emplace(number.route, place); !fresh) {
          throw InputError(place, fmt::format("{} is uncertain twice; first at {}", number.path,
                                              first->second.ToString()));
        }
        data.fields.push_back(ReadUncertainField(entry, number));
      }
    } catch (const InputError& error) {
      mistakes.Add({}, error.what());
    }
  }
  return data;
}

}  // namespace steelyard
