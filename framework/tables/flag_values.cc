#include "framework/tables/flag_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard::tables {

std::optional<double> PlainNumber(std::string_view text) {
  text = Trimmed(text);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || !std::isfinite(number)) return std::nullopt;
  return number;
}

double NumberInFlag(std::string_view flag, std::string_view text) {
  if (const std::optional<double> number = PlainNumber(text)) return *number;
  throw InputError(fmt::format("{} needs a number such as 2.5, got {}", flag, Quoted(text)));
}

std::vector<std::string> ItemsOf(const std::string& list) {
  std::vector<std::string> items;
  std::istringstream stream(list);
  for (std::string item; std::getline(stream, item, ',');) items.push_back(item);
  return items;
}

void AppendRowNumbers(std::string_view flag, const std::string& list, std::vector<int>& numbers) {
  for (const std::string& item : ItemsOf(list)) {
    const double number = PlainNumber(item).value_or(0);
    if (number < 1 || number > 1 << 30 || number != std::floor(number)) {
      throw InputError(
          fmt::format("{} takes the numbers of rows, such as 7,9; got {}", flag, Quoted(item)));
    }
    numbers.push_back(static_cast<int>(number));
  }
}

std::vector<Assignment> AssignmentsOf(std::string_view flag, const std::string& list,
                                      std::string_view example) {
  std::vector<Assignment> assignments;
  std::string pending;
  for (const std::string& item : ItemsOf(list)) {
    const size_t sign = item.rfind('=');
    if (sign == std::string::npos) {
      pending += item + ",";
      continue;
    }
    pending += item.substr(0, sign);
    assignments.push_back({std::string(Trimmed(pending)), item.substr(sign + 1)});
    pending.clear();
  }
  if (assignments.empty() || !pending.empty())
    throw InputError(fmt::format("{} takes such as {}, got {}", flag, example, Quoted(list)));
  return assignments;
}

std::optional<size_t> IndexOfName(std::string_view name, const std::vector<std::string>& names) {
  const std::string wanted = FoldedName(name);
  if (wanted.empty()) return std::nullopt;
  if (const auto whole = std::ranges::find(names, wanted, FoldedName); whole != names.end())
    return whole - names.begin();

  const auto without_unit = [](std::string_view text) {
    const bool has_unit = text.ends_with(')') || text.ends_with(']');
    return FoldedName(has_unit ? Trimmed(text.substr(0, text.find_first_of("(["))) : text);
  };
  if (std::ranges::count(names, wanted, without_unit) != 1) return std::nullopt;
  return std::ranges::find(names, wanted, without_unit) - names.begin();
}

}  // namespace steelyard::tables
