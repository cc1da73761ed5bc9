#include "framework/tables/number_cell.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "framework/support/text.h"
#include "framework/tables/uncertain_cell.h"

namespace steelyard::tables {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// Longer ones first, where one begins or ends another.
constexpr std::array<std::string_view, 35> kUnits = {
    "%",   "US$", "R$",  "A$",  "C$",  "$",   "€",   "£",   "¥",   "￥",  "₹",   "₩",
    "₽",   "₺",   "zł",  "Kč",  "kr.", "kr",  "Fr.", "USD", "EUR", "GBP", "CHF", "JPY",
    "CNY", "INR", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "BRL", "CZK", "ZAR"};
constexpr std::array<std::string_view, 6> kGroupMarks = {" ",      "'",      "\u2019",
                                                         "\u00A0", "\u202F", "\u2009"};

bool IsDigit(char c) { return c >= '0' && c <= '9'; }

double Parse(std::string_view text) {
  double number = kNaN;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(number) ? number
                                                                                           : kNaN;
}

bool TakePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text = Trimmed(text.substr(prefix.size()));
  return true;
}

bool TakeSuffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text = Trimmed(text.substr(0, text.size() - suffix.size()));
  return true;
}

// Returns whether the number is negative.
bool TakeSign(std::string_view& text) {
  if (text.ends_with(')') && TakePrefix(text, "(")) return TakeSuffix(text, ")");
  if (TakePrefix(text, "-") || TakePrefix(text, "\u2212") || TakePrefix(text, "\u2013"))
    return true;
  // 12,- is a price without cents, not a negative one.
  if (TakeSuffix(text, ",-") || TakeSuffix(text, ".-") || TakePrefix(text, "+")) return false;
  return TakeSuffix(text, "-");
}

// Removes the separators from digits in groups of three, or of two and a last three as in India.
std::optional<std::string> Ungrouped(std::string_view text, char group_mark) {
  const std::string_view own_mark(&group_mark, 1);
  std::string digits;
  for (bool first = true;; first = false) {
    const size_t run = std::ranges::find_if_not(text, IsDigit) - text.begin();
    digits += text.substr(0, run);
    text.remove_prefix(run);
    if (text.empty()) return first || run == 3 ? std::optional(digits) : std::nullopt;
    if (run > 3 || run < (first ? 1U : 2U) || digits[0] == '0') return std::nullopt;
    const auto* mark =
        std::ranges::find_if(kGroupMarks, [&](auto one) { return text.starts_with(one); });
    if (mark == kGroupMarks.end() && !text.starts_with(own_mark)) return std::nullopt;
    text.remove_prefix(mark != kGroupMarks.end() ? mark->size() : 1);
  }
}

double ReadWith(std::string_view text, char decimal_mark, bool percent) {
  const size_t exponent = std::min(text.find_first_of("eE"), text.size());
  const size_t mark = std::min(text.find(decimal_mark), exponent);
  std::optional<std::string> plain =
      Ungrouped(text.substr(0, mark), decimal_mark == '.' ? ',' : '.');
  if (!plain) return kNaN;
  if (mark < exponent) plain->append(".").append(text.substr(mark + 1, exponent - mark - 1));
  if (exponent < text.size())
    return Parse(plain->append(text.substr(exponent))) / (percent ? 100 : 1);
  // Through the exponent, 12.3% is the very double that 0.123 is.
  return Parse(percent ? plain->append("e-2") : *plain);
}

// Names such as P101 are common, and need not go through the whole grammar to be refused.
bool StartsLikeAName(std::string_view text) {
  static constexpr auto kStartsUnit = [] {
    std::array<bool, 256> starts{};
    for (const std::string_view unit : kUnits) starts[static_cast<unsigned char>(unit[0])] = true;
    return starts;
  }();
  const auto first = static_cast<unsigned char>(text[0]);
  const auto leads = [&](std::string_view unit) {
    return unit[0] == text[0] && text.starts_with(unit);
  };
  return std::isalpha(first) != 0 && (!kStartsUnit[first] || std::ranges::none_of(kUnits, leads));
}

// The zeros of full-width, Arabic, Persian and Devanagari digits. The others differ in the last
// byte.
constexpr std::array<std::string_view, 4> kOtherZeros = {"０", "٠", "۰", "०"};

// The ASCII digit for one of those at the start of the text, which loses it.
std::optional<char> TakeOtherDigit(std::string_view& text) {
  for (const std::string_view zero : kOtherZeros) {
    const size_t last = zero.size() - 1;
    if (text.size() <= last || !text.starts_with(zero.substr(0, last))) continue;
    const int digit = text[last] - zero[last];
    if (digit < 0 || digit > 9) continue;
    text.remove_prefix(zero.size());
    return static_cast<char>('0' + digit);
  }
  return std::nullopt;
}

// Nothing unless such a digit comes first, or after a minus sign.
std::optional<std::string> InAsciiDigits(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 6> kMarks = {
      {{"．", '.'}, {"，", ','}, {"％", '%'}, {"٫", '.'}, {"٬", ' '}, {"٪", '%'}}};
  std::string_view start = text.substr(text.starts_with('-') ? 1 : 0);
  if (!TakeOtherDigit(start)) return std::nullopt;

  std::string ascii;
  while (!text.empty()) {
    const auto* mark =
        std::ranges::find_if(kMarks, [&](const auto& one) { return text.starts_with(one.first); });
    if (const std::optional<char> digit = TakeOtherDigit(text)) {
      ascii += *digit;
    } else {
      ascii += mark != kMarks.end() ? mark->second : text[0];
      text.remove_prefix(mark != kMarks.end() ? mark->first.size() : 1);
    }
  }
  return ascii;
}

// It stands apart so that the common case, which runs for millions of cells, stays small.
[[gnu::noinline]] NumberReadings ReadByGrammar(std::string_view text) {
  if (StartsLikeAName(text)) return {};
  if (const std::optional<std::string> ascii = InAsciiDigits(text)) return ReadNumber({*ascii});
  if (std::ranges::none_of(text, IsDigit)) return {};

  // A spreadsheet's two ways of keeping digits as text.
  if (text.ends_with('"') && TakePrefix(text, "=\"")) TakeSuffix(text, "\"");
  TakePrefix(text, "'");
  NumberReadings readings;
  bool negative = TakeSign(text);
  for (const std::string_view unit : kUnits) {
    if (!TakePrefix(text, unit) && !TakeSuffix(text, unit)) continue;
    readings.unit = unit;
    negative = negative || TakeSign(text);
    break;
  }
  const double sign = negative ? -1 : 1;
  readings.with_point = sign * ReadWith(text, '.', readings.unit == "%");
  readings.with_comma = sign * ReadWith(text, ',', readings.unit == "%");
  return readings;
}

[[gnu::noinline]] NumberReadings ReadCentre(std::string_view text) {
  const IntervalReadings readings = ReadInterval(text);
  return {readings.with_point ? readings.with_point->centre : kNaN,
          readings.with_comma ? readings.with_comma->centre : kNaN, readings.unit};
}

}  // namespace

NumberReadings ReadNumber(const Cell& cell) {
  static constexpr std::array kPowers = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                         1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  const std::string_view text = cell.text;
  if (text.empty()) return {};
  if (cell.typed_number) return {Parse(text), Parse(text)};
  if (cell.format == CellFormat::kInterval) return ReadCentre(text);

  const size_t start = text.starts_with('-') ? 1 : 0;
  size_t point = text.size(), at = start;
  uint64_t digits = 0;
  const auto take_digits = [&] {
    for (; at < text.size() && IsDigit(text[at]); ++at) digits = 10 * digits + (text[at] - '0');
  };
  take_digits();
  if (at < text.size() && text[at] == '.') {
    point = at++;
    take_digits();
  }
  if (at == start) return ReadByGrammar(text);

  // Up to 15 digits and their power of ten are exact, so one division rounds correctly (Clinger
  // 1990).
  const bool is_short = at == text.size() && at <= kPowers.size() && IsDigit(text.back());
  const double number = is_short ? static_cast<double>(static_cast<int64_t>(digits)) /
                                       kPowers[at - std::min(point + 1, at)] * (start == 0 ? 1 : -1)
                                 : Parse(text);
  if (std::isnan(number)) return ReadByGrammar(text);
  if (point == text.size()) return {number, number};
  const bool may_be_thousands = point + 4 == text.size() && point > start && point - start <= 3 &&
                                text[start] != '0' &&
                                std::all_of(text.end() - 3, text.end(), IsDigit);
  return {number, may_be_thousands ? std::copysign(static_cast<double>(digits), number) : kNaN};
}

}  // namespace steelyard::tables
