// The cells of a CSV file, as text that a spreadsheet reads back as it was meant.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_CSV_SINK_H_
#define STEELYARD_FRAMEWORK_OUTPUT_CSV_SINK_H_

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "framework/tables/sheet.h"

namespace steelyard {

// A number below 1000 as three digits.
struct DigitTriple {
  // With room to copy four bytes from any of them.
  std::array<char, 6> digits;
  uint8_t leading_zeros;
  // Up to the last digit that is not 0. For 000 it is below any length.
  int8_t significant;
};

inline constexpr std::array<DigitTriple, 1000> kDigitTriples = [] {
  std::array<DigitTriple, 1000> triples{};
  for (int n = 0; n < 1000; ++n) {
    DigitTriple& triple = triples[n];
    for (int place = 2, rest = n; place >= 0; --place, rest /= 10) {
      triple.digits[place] = static_cast<char>('0' + rest % 10);
      if (rest % 10 != 0 && triple.significant == 0)
        triple.significant = static_cast<int8_t>(place + 1);
    }
    triple.leading_zeros = static_cast<uint8_t>((n < 100 ? 1 : 0) + (n < 10 ? 1 : 0));
  }
  triples[0].significant = INT8_MIN;
  return triples;
}();

// Most numbers in a user's table have a few decimals, and need no search for their shortest digits.
// Returns the end of the text, or null if the value is not such a number. It may use 20 bytes.
[[gnu::always_inline]] inline char* WriteShortDecimal(double value, char* out) {
  constexpr int64_t kScale = 1'000'000;
  const double size = std::abs(value);
  if (!(size < 1e9)) return nullptr;
  // Adding 2^52 rounds to a whole number, without a call.
  const double rounded = (size * kScale + 0x1p52) - 0x1p52;
  if (rounded / kScale != size) return nullptr;
  const auto scaled = static_cast<uint64_t>(static_cast<int64_t>(rounded));
  const auto whole = static_cast<uint32_t>(scaled / kScale);
  const auto millionths = static_cast<uint32_t>(scaled % kScale);

  // More is written than is kept, so that no branch depends on the digits.
  *out = '-';
  out += value < 0 ? 1 : 0;
  if (whole < 1000) {
    const DigitTriple& triple = kDigitTriples[whole];
    std::memcpy(out, &triple.digits[triple.leading_zeros], 4);
    out += 3 - triple.leading_zeros;
  } else {
    out = fmt::format_to(out, FMT_COMPILE("{}"), whole);
  }
  const DigitTriple &high = kDigitTriples[millionths / 1000],
                    &low = kDigitTriples[millionths % 1000];
  *out = '.';
  std::memcpy(out + 1, high.digits.data(), 4);
  std::memcpy(out + 4, low.digits.data(), 4);
  return out + std::max(std::max(0, 1 + high.significant), 4 + low.significant);
}

class CsvSink {
 public:
  void Text(std::string_view cell) {
    // Semicolons and tabs too: a spreadsheet in another locale would split there.
    const bool quoted = std::ranges::any_of(
        cell, [](char c) { return c == ',' || c == ';' || c == '"' || (c >= 0 && c < ' '); });
    // Each byte may be a quote to double; then two quotes, an apostrophe and the comma.
    char* out = Room(2 * cell.size() + 4);
    if (quoted) *out++ = '"';
    if (tables::LooksLikeFormula(cell)) *out++ = '\'';
    for (const char byte : cell) {
      if (byte == '"') *out++ = '"';
      *out++ = byte;
    }
    if (quoted) *out++ = '"';
    EndCell(out);
  }

  [[gnu::always_inline]] void Number(double value) {
    constexpr size_t kLongestNumber = 32;
    char* out = Room(kLongestNumber);
    char* end = WriteShortDecimal(value, out);
    EndCell(end != nullptr ? end : fmt::format_to(out, FMT_COMPILE("{}"), value));
  }

  void Blank() { EndCell(Room(1)); }
  void EndRow() { buffer_[size_ - 1] = '\n'; }

  std::string_view text() const { return {buffer_.data(), size_}; }
  void Clear() { size_ = 0; }

 private:
  char* Room(size_t bytes) {
    if (buffer_.size() < size_ + bytes) [[unlikely]]
      buffer_.resize(2 * (size_ + bytes));
    return buffer_.data() + size_;
  }

  void EndCell(char* end) {
    *end = ',';
    size_ = end + 1 - buffer_.data();
  }

  // Only its first `size_` bytes count. Writing into it is quicker than appending each cell.
  std::string buffer_;
  size_t size_ = 0;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_CSV_SINK_H_
