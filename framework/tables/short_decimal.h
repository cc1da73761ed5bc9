// Most cells of a long table are like -12.75. Their lengths differ at random, so a loop over their
// characters loses its time to mispredicted branches. Here all eight are read as one word
// (Lemire, "Number parsing at a gigabyte per second", 2021).
#ifndef STEELYARD_FRAMEWORK_TABLES_SHORT_DECIMAL_H_
#define STEELYARD_FRAMEWORK_TABLES_SHORT_DECIMAL_H_

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace steelyard::tables {

struct ShortDecimal {
  // With the point as the decimal mark.
  double value;
  bool is_zero;
  bool has_point;
  // As in 1.234.
  bool may_be_thousands;
};

// One to eight bytes, the first of them lowest. Nothing beyond the text is read.
[[gnu::always_inline]] inline uint64_t WordOf(std::string_view text) {
  const size_t size = text.size();
  if (size < 4) {
    const auto byte = [&](size_t i) { return uint64_t{static_cast<uint8_t>(text[i])} << (8 * i); };
    return byte(0) | byte(size / 2) | byte(size - 1);
  }
  uint32_t head = 0, tail = 0;
  std::memcpy(&head, text.data(), 4);
  std::memcpy(&tail, text.data() + size - 4, 4);
  return head | uint64_t{tail} << (8 * (size - 4));
}

// An optional minus, then up to eight characters: digits, with at most one point that is not last.
// False for any other text, which may still be a number to ReadNumber.
[[gnu::always_inline]] inline bool ReadShortDecimal(std::string_view text, ShortDecimal& number) {
  static constexpr std::array kPowersOfTen = {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
  constexpr uint64_t kEachByte = 0x0101010101010101;
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);
  if (std::endian::native != std::endian::little || text.empty() || text.size() > 8) return false;

  // Eight digits from 0 to 9, with zeros in front. `others` has the top bit of any other byte.
  uint64_t digits = (WordOf(text) ^ ('0' * kEachByte)) << (8 * (8 - text.size()));
  const uint64_t others = ((digits + (0x80 - 10) * kEachByte) | digits) & (0x80 * kEachByte);
  size_t decimals = 0;
  if (others != 0) {
    decimals = 7 - std::countr_zero(others) / 8;
    if ((others & (others - 1)) != 0 || decimals == 0 || text[text.size() - 1 - decimals] != '.')
      return false;
    const uint64_t before_point = (others >> 7) - 1, after_point = ~((others << 1) - 1);
    digits = (digits & before_point) << 8 | (digits & after_point);
  }

  // Neighbours are joined to numbers of two, four and eight digits.
  digits = (10 * digits + (digits >> 8)) & 0x00FF00FF00FF00FF;
  digits = (100 * digits + (digits >> 16)) & 0x0000FFFF0000FFFF;
  const auto whole = static_cast<uint32_t>(10'000 * digits + (digits >> 32));
  // Both sides are exact, so the division rounds correctly.
  const double size = whole / kPowersOfTen[decimals];
  // The sign goes in as a bit, since it may change from cell to cell.
  number.value = std::bit_cast<double>(std::bit_cast<uint64_t>(size) | uint64_t{negative} << 63);
  number.is_zero = whole == 0;
  number.has_point = decimals > 0;
  // One to three digits before the point, of which the first is not 0, and three after it.
  const uint32_t grouped = whole & -static_cast<uint32_t>(decimals == 3);
  number.may_be_thousands = text.front() != '0' && grouped - 1000 < 999'000;
  return true;
}

}  // namespace steelyard::tables

#endif  // STEELYARD_FRAMEWORK_TABLES_SHORT_DECIMAL_H_
