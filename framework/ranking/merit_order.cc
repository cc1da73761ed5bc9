#include "framework/ranking/merit_order.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace steelyard::ranking {
namespace {

// An integer that falls as the merit rises.
uint64_t SortingKey(double merit) {
  const auto bits = std::bit_cast<uint64_t>(merit);
  return bits >> 63 != 0 ? bits : bits ^ (UINT64_MAX >> 1);
}

struct KeyedRow {
  uint32_t key;
  uint32_t row;
};

// With the 32 leading bits of each key's distance from the least.
std::vector<KeyedRow> WithShortKeys(std::span<const double> merits) {
  uint64_t least = UINT64_MAX, most = 0;
  for (const double merit : merits) {
    least = std::min(least, SortingKey(merit));
    most = std::max(most, SortingKey(merit));
  }
  const int shift = std::max(0, 32 - std::countl_zero(most - least));
  std::vector<KeyedRow> rows(merits.size());
  for (uint32_t row = 0; row < rows.size(); ++row)
    rows[row] = {static_cast<uint32_t>((SortingKey(merits[row]) - least) >> shift), row};
  return rows;
}

// By the least significant digit first. For a million rows, Boost's spreadsort takes several times
// as long.
void RadixSort(std::vector<KeyedRow>& rows) {
  constexpr int kDigitBits = 11;
  constexpr uint32_t kDigits = 1 << kDigitBits;
  std::vector<KeyedRow> moved(rows.size());
  for (int shift = 0; shift < 32; shift += kDigitBits) {
    std::array<uint32_t, kDigits> places{};
    for (const KeyedRow one : rows) ++places[(one.key >> shift) % kDigits];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    for (const KeyedRow one : rows) moved[places[(one.key >> shift) % kDigits]++] = one;
    rows.swap(moved);
  }
}

}  // namespace

std::vector<uint32_t> RowsByMerit(std::span<const double> merits) {
  const auto is_better = [&](uint32_t a, uint32_t b) { return merits[a] > merits[b]; };
  std::vector<uint32_t> order(merits.size());
  constexpr size_t kRowsWorthARadix = 1000;
  if (merits.size() < kRowsWorthARadix) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, is_better);
    return order;
  }

  std::vector<KeyedRow> rows = WithShortKeys(merits);
  RadixSort(rows);
  // Only rows that share a short key are left to compare.
  for (size_t first = 0, end = 0; first < rows.size(); first = end) {
    for (; end < rows.size() && rows[end].key == rows[first].key; ++end) order[end] = rows[end].row;
    if (end - first > 1) std::sort(order.data() + first, order.data() + end, is_better);
  }
  return order;
}

}  // namespace steelyard::ranking
