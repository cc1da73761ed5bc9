#include "framework/tables/short_decimal.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <random>
#include <regex>

namespace steelyard::tables {
namespace {

// The bytes next to the digits in ASCII, and some that carry in a sum of words.
TEST(ShortDecimal, AgreesWithItsGrammarAndStrtod) {
  const std::string_view letters = "0001234567899...-,/:e \x8a\xb0\xff";
  const std::regex grammar(R"(-?(?=.{1,8}$)\d*\.?\d+)"), grouped(R"(-?[1-9]\d{0,2}\.\d{3})");
  std::mt19937 random(1);
  int numbers = 0, ambiguous = 0;
  for (int trial = 0; trial < 100'000; ++trial) {
    std::string text = trial % 4 == 0 ? "-" : "";
    for (size_t left = random() % 10; left > 0; --left)
      text += letters[random() % (trial % 2 == 0 ? 15 : letters.size())];

    ShortDecimal number{};
    const bool is_number = std::regex_match(text, grammar);
    ASSERT_EQ(ReadShortDecimal(text, number), is_number) << text;
    if (!is_number) continue;
    const double expected = std::strtod(text.c_str(), nullptr);
    ASSERT_EQ(number.value, expected) << text;
    ASSERT_EQ(std::signbit(number.value), std::signbit(expected)) << text;
    ASSERT_EQ(number.is_zero, expected == 0) << text;
    ASSERT_EQ(number.has_point, text.find('.') != std::string::npos) << text;
    ASSERT_EQ(number.may_be_thousands, std::regex_match(text, grouped)) << text;
    ++numbers;
    ambiguous += number.may_be_thousands ? 1 : 0;
  }
  EXPECT_GT(numbers, 10'000);
  EXPECT_GT(ambiguous, 100);
}

}  // namespace
}  // namespace steelyard::tables
