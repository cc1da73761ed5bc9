#include "framework/ranking/promethee.h"

namespace steelyard::ranking {
namespace {

using Entry = std::pair<double, uint32_t>;

// Adds sign * (the sum of a row's preferences over all rows) to its flow. `sorted` ascends.
void AddOutflows(const std::vector<Entry>& sorted, double q, double p, double sign,
                 std::vector<double>& flows) {
  // Rows before `full` are beaten by more than p; rows from there to `some` by more than q.
  size_t full = 0;
  size_t some = 0;
  // The sum of the advantages over that middle window, updated from differences alone so that a
  // large offset in the values costs no digits.
  long double advantages = 0;
  double before = sorted.front().first;
  for (const auto& [value, row] : sorted) {
    const auto advantage = [&, own = value](size_t other) {
      return static_cast<long double>(own) - sorted[other].first;
    };
    // 0.3 - 0.2 is not beyond a threshold of 0.1.
    const double slack = kRounding * std::max(std::abs(value), q);
    advantages +=
        (static_cast<long double>(value) - before) * static_cast<long double>(some - full);
    before = value;
    for (; advantage(some) > q + slack; ++some) advantages += advantage(some);
    for (; full < some && advantage(full) > p + slack; ++full) advantages -= advantage(full);
    auto outflow = static_cast<long double>(full);
    if (full == some) {
      advantages = 0;
    } else if (p > q) {
      outflow += (advantages - q * static_cast<long double>(some - full)) / (p - q);
    }
    flows[row] += sign * static_cast<double>(outflow);
  }
}

}  // namespace

std::vector<double> NetFlows(const Column& column) {
  const size_t count = column.values.size();
  std::vector<Entry> sorted(count);
  for (uint32_t row = 0; row < count; ++row) {
    sorted[row] = {column.maximize ? column.values[row] : -column.values[row], row};
  }
  std::ranges::sort(sorted, {}, &Entry::first);
  std::vector<double> flows(count);
  AddOutflows(sorted, column.indifference, column.preference, 1, flows);
  // What flows into a row is what would flow out of it if lower were better.
  std::ranges::reverse(sorted);
  for (Entry& entry : sorted) entry.first = -entry.first;
  AddOutflows(sorted, column.indifference, column.preference, -1, flows);
  for (double& flow : flows) flow /= static_cast<double>(std::max<size_t>(count - 1, 1));
  return flows;
}

}  // namespace steelyard::ranking
