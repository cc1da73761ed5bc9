#include "framework/cases/table_headers.h"

#include <fmt/core.h>

#include <algorithm>

#include "framework/cases/units.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using Field = google::protobuf::FieldDescriptor;
using Type = google::protobuf::Descriptor;

// A schema may hold itself, so the search through `flat` blocks must end somewhere.
constexpr int kDeepestFlat = 4;
// No field's name with a unit is longer.
constexpr size_t kLongestHeader = 200;

std::string Squeezed(std::string_view name) {
  std::string folded = FoldedName(name);
  std::erase_if(folded,
                [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
  return folded;
}

// A field's own name comes before any field's further headers.
const Field* FieldCalled(std::string_view name, const Type* type) {
  const std::string wanted = Squeezed(name);
  const auto is_wanted = [&](const std::string& known) { return Squeezed(known) == wanted; };
  const Field* by_header = nullptr;
  for (int i = 0; i < type->field_count(); ++i) {
    if (is_wanted(type->field(i)->name())) return type->field(i);
    if (std::ranges::any_of(RulesOf(type->field(i)).headers(), is_wanted))
      by_header = type->field(i);
  }
  return by_header;
}

std::vector<const Field*> FlatFields(const Type* type) {
  std::vector<const Field*> flat;
  for (int i = 0; i < type->field_count(); ++i) {
    if (RulesOf(type->field(i)).flat() && type->field(i)->message_type() != nullptr)
      flat.push_back(type->field(i));
  }
  return flat;
}

// Rows are grouped by the items of lists, so a list inside a single block is out of their reach.
std::optional<Destination> Inside(const Field* block, std::optional<Destination> destination) {
  if (!destination || (!block->is_repeated() && IsListOfBlocks(destination->path.front())))
    return std::nullopt;
  destination->path.insert(destination->path.begin(), block);
  return destination;
}

// Takes all of `header` for names joined by dots.
std::optional<Destination> Follow(std::string_view header, const Type* type, const Place& place,
                                  int depth = 0) {
  // A lone dot at the end only shortens a word, as in "Tag No."
  if (header.ends_with('.') && std::ranges::count(header, '.') == 1) header.remove_suffix(1);
  const size_t dot = header.find('.');
  const bool goes_on = dot != std::string_view::npos;
  const Field* found = FieldCalled(header.substr(0, dot), type);
  if (found == nullptr) {
    for (const Field* block : FlatFields(type)) {
      if (block->is_map() || depth == kDeepestFlat) continue;
      if (auto inner = Follow(header, block->message_type(), place, depth + 1))
        return Inside(block, std::move(inner));
    }
    return std::nullopt;
  }

  if (found->message_type() == nullptr) {
    if (goes_on) return std::nullopt;
    return Destination{{found}};
  }
  if (IsListOfBlocks(found) && !RulesOf(found).flat())
    throw InputError(place, found->name() + " is a list of blocks, so it needs a table of its own");
  if (!goes_on || (found->is_map() && found->message_type()->map_value()->message_type()))
    throw InputError(place, fmt::format("{0} is a block; name the column {0}.NAME", found->name()));
  if (found->is_map()) return Destination{{found}, std::string(Trimmed(header.substr(dot + 1)))};
  return Inside(found, Follow(header.substr(dot + 1), found->message_type(), place, depth));
}

// The ways to part a header into a name and a unit: "MTBF (h)", or else "MTBF h", "MTBF in h",
// "MTBF, h" and "failure rate/h".
std::vector<NameAndUnit> ReadingsWithUnit(std::string_view header) {
  if (const NameAndUnit bracketed = SplitOffBrackets(header); bracketed.name != header)
    return {bracketed};

  std::vector<NameAndUnit> readings;
  for (size_t gap = 1; gap < std::min(header.size(), kLongestHeader); ++gap) {
    if (std::string_view(" _,/").find(header[gap]) == std::string_view::npos) continue;
    std::string_view unit_text = Trimmed(header.substr(header[gap] == '/' ? gap : gap + 1));
    if (AsciiLower(unit_text).starts_with("in ")) unit_text.remove_prefix(3);
    // "price 2024" and "price OLD" are other columns, and not prices in a unit.
    const std::optional<Unit> unit = ParseUnit(unit_text);
    if (unit_text == "%" || (unit && unit->seconds))
      readings.push_back({header.substr(0, gap), unit_text});
  }
  return readings;
}

std::optional<Destination> FlatMapOf(const Type* type, int depth = 0) {
  for (const Field* block : FlatFields(type)) {
    if (block->is_map()) {
      if (IsNumeric(block->message_type()->map_value())) return Destination{{block}};
    } else if (depth < kDeepestFlat) {
      if (auto inner = FlatMapOf(block->message_type(), depth + 1))
        return Inside(block, std::move(inner));
    }
  }
  return std::nullopt;
}

// "Energy use (MWh)" becomes the key energy_use, which a formula can name as it is. A key has no
// unit to convert to, so only a percent sign counts.
Destination AsKey(std::string_view header, Destination map) {
  const auto [name, unit] = SplitOffBrackets(header);
  map.key = FoldedName(name);
  std::ranges::replace(map.key, ' ', '_');
  if (unit == "%") map.unit = unit;
  return map;
}

void AddKnownHeaders(const Type* type, std::vector<std::string>& known, int depth = 0) {
  for (int i = 0; i < type->field_count(); ++i) {
    const Field* candidate = type->field(i);
    if (std::ranges::count(known, candidate->name()) == 0) known.push_back(candidate->name());
  }
  for (const Field* block : FlatFields(type)) {
    if (!block->is_map() && depth < kDeepestFlat)
      AddKnownHeaders(block->message_type(), known, depth + 1);
  }
}

// For a message: "a rate, such as ...".
std::string DescribeKind(const Unit& unit) {
  if (unit.is_money && unit.time_power == 0) return "money, such as (EUR) or (k$)";
  if (unit.is_money) return "money per time, such as (EUR/day)";
  if (unit.IsTime()) return "a time, such as (hours) or (years)";
  if (unit.IsRate()) return "a rate, such as (FIT), (1/year) or (per 1e6 h)";
  return "a plain number, or one in (%)";
}

}  // namespace

const Field* Destination::field() const {
  return path.back()->is_map() ? path.back()->message_type()->map_value() : path.back();
}

std::optional<Destination> DestinationOf(std::string_view header, const Type* type,
                                         bool holds_numbers, const Place& place) {
  header = Trimmed(header);
  if (std::optional<Destination> whole = Follow(header, type, place)) return whole;

  for (const auto& [name, unit] : ReadingsWithUnit(header)) {
    if (std::optional<Destination> destination = Follow(name, type, place)) {
      destination->unit = unit;
      return destination;
    }
  }
  const std::optional<Destination> map = holds_numbers ? FlatMapOf(type) : std::nullopt;
  return map ? std::optional(AsKey(header, *map)) : std::nullopt;
}

std::optional<Destination> InnerDestinationOf(std::string_view header, const Type* type,
                                              const Place& place) {
  for (const Field* list : FlatFields(type)) {
    if (!IsListOfBlocks(list)) continue;
    if (auto inner = DestinationOf(header, list->message_type(), false, place))
      return Inside(list, std::move(inner));
  }
  return std::nullopt;
}

bool IsNamedAfterItsField(std::string_view header, const Destination& destination) {
  const Field* last = destination.path.back();
  return Squeezed(header).find(Squeezed(last->is_map() ? destination.key : last->name())) !=
         std::string::npos;
}

std::string DescribeUnknownHeader(std::string_view header, const Type* type) {
  std::string_view name = SplitOffBrackets(header).name;
  // In weibull.shap, it is the last name that is unknown.
  for (size_t dot = 0; (dot = name.find('.')) != std::string_view::npos;) {
    const Field* block = FieldCalled(name.substr(0, dot), type);
    if (block == nullptr) break;
    if (block->message_type() == nullptr) return block->name() + " has no fields";
    type = block->message_type();
    name.remove_prefix(dot + 1);
  }
  std::vector<std::string> known;
  AddKnownHeaders(type, known);

  // Among many names UnknownName offers the nearest, however far. But most unknown columns are no
  // slips of the pen, and whoever follows such advice puts their figures into the wrong field.
  name = Trimmed(name).substr(0, kLongestHeader);
  const std::string squeezed = Squeezed(name);
  const auto is_near = [&](const std::string& candidate) {
    const std::string other = Squeezed(candidate);
    return EditDistance(squeezed, other) <= (squeezed.size() + 1) / 3 ||
           (squeezed.size() > 2 && other.find(squeezed) != std::string::npos);
  };
  std::vector<std::string> near;
  std::ranges::copy_if(known, std::back_inserter(near), is_near);
  if (!near.empty()) return UnknownName("field", name, near);
  return "unknown field " + Quoted(name);
}

std::optional<Destination> NamesakeIn(const Field* list, const Destination& outer) {
  const Field* namesake = list->message_type()->FindFieldByName(outer.path.front()->name());
  if (outer.path.size() > 1 || namesake == nullptr || !IsNumeric(namesake)) return std::nullopt;
  return Destination{.path = {list, namesake}, .unit = outer.unit};
}

double FactorOfHeader(const Destination& destination, std::optional<double> case_seconds,
                      const Place& place) {
  const Field* target = destination.field();
  const std::string &name = target->name(), &own_unit = RulesOf(target).unit();
  if (destination.unit.empty() || destination.unit == own_unit || own_unit == "any unit" ||
      !IsNumeric(target))
    return 1;

  const std::optional<Unit> from = ParseUnit(destination.unit), to = ParseUnit(own_unit);
  if (!to) {
    throw InputError(place, fmt::format("{} is in {}, and {} cannot be converted to that", name,
                                        own_unit, Quoted(destination.unit)));
  }
  if (!from || !from->MeasuresTheSameAs(*to)) {
    throw InputError(place, fmt::format("{} is no unit for {}, which takes {}",
                                        Quoted(destination.unit), name, DescribeKind(*to)));
  }
  const std::optional<double> factor = ConversionFactor(*from, *to, case_seconds);
  if (!factor) {
    throw InputError(place, fmt::format("{} cannot be converted, since the model does not say its "
                                        "unit of time; give it one, such as time_unit: HOUR",
                                        Quoted(destination.unit)));
  }
  return *factor;
}

}  // namespace steelyard
