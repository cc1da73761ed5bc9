#include "framework/support/text.h"

#include <gtest/gtest.h>
#include "framework/support/message_log.h"
#include "tests/framework/scratch_folder.h"

namespace steelyard {
namespace {

struct Decoding {
  std::string text;
  std::vector<std::string> warnings;
};

Decoding Decoded(const std::string& bytes) {
  const auto log = std::make_shared<MessageLog>();
  return {DecodeText(bytes, {std::make_shared<Source>(Source{"here/file", "file", {}, log})}),
          log->warnings()};
}

TEST(Text, EveryUnicodeFormAndLineEndGivesTheSameText) {
  using namespace std::string_literals;
  for (const std::string& bytes :
       {"a\xC3\xA9\n"s,
        "\xEF\xBB\xBF"
        "a\xC3\xA9\r\n"s,
        "a\xC3\xA9\r"s,
        "\xFF\xFE"
        "a\0\xE9\0\n\0"s,
        "\xFE\xFF\0a\0\xE9\0\n"s, "a\0\xE9\0\r\0\n\0"s, "\0a\0\xE9\0\n"s}) {
    EXPECT_EQ(Decoded(bytes).text, "aé\n");
    EXPECT_TRUE(Decoded(bytes).warnings.empty());
  }
}

TEST(Text, OtherBytesAreWindows1252WithAWarning) {
  const Decoding decoding = Decoded("5 \x80");
  EXPECT_EQ(decoding.text, "5 €");
  ASSERT_EQ(decoding.warnings.size(), 1U);
  EXPECT_TRUE(decoding.warnings[0].starts_with("file: this is not UTF-8"));
}

TEST(Text, MixedEncodingsAndBinaryDataAreRefused) {
  EXPECT_TRUE(RefusalOf([] {
                Decoded("\xC3\xA9\nok\n\xE9\n");
              }).starts_with("here/file:3: this line is not UTF-8"));
  EXPECT_TRUE(RefusalOf([] {
                Decoded(std::string("binary\0\0data", 12));
              }).starts_with("here/file: this is not text"));
}

TEST(Text, NamesMatchWhateverTheirCaseAndSpacing) {
  EXPECT_EQ(FoldedName("\u00A0GRÖSSE \t A "), "grösse a");
  EXPECT_EQ(Trimmed("\u200B x\u202F"), "x");
}

TEST(Text, NothingCanSteerTheTerminalOrBreakAResult) {
  EXPECT_EQ(Printable("ä\x1b[2J\n\u009B"), "ä\\x1b[2J \\x9b");
  EXPECT_EQ(WithBadBytesWrittenOut("caf\xE9"), "caf\\xe9");
  EXPECT_EQ(WithBadBytesWrittenOut("café"), "café");
  EXPECT_EQ(DisplayWidth("ä泵"), 3U);
}

TEST(Text, NumbersAndListsReadAsInASentence) {
  EXPECT_EQ(Rounded(1234567.8), "1234568");
  EXPECT_EQ(Rounded(0.000012345678), "1.23457e-05");
  EXPECT_EQ(Counted(1, "design"), "1 design");
  EXPECT_EQ(Counted(1234567, "design"), "1,234,567 designs");
  EXPECT_EQ(Listed({"a", "b", "c"}, 2), "a, b and c");
  EXPECT_EQ(Listed({"a", "b", "c", "d"}, 2), "a, b and 2 more");
}

// Such a text is checked in parts of 8 MiB.
TEST(Text, JudgesACharacterAcrossTheEndOfAPart) {
  constexpr size_t kPart = size_t{8} << 20;
  std::string text(kPart + 100, 'a');
  for (size_t at = kPart - 3; at <= kPart; ++at) {
    text.replace(at, 3, "\u20AC");
    EXPECT_TRUE(IsValidUtf8(text)) << at;
    text[at] = 'a';
    EXPECT_FALSE(IsValidUtf8(text)) << at;
    text.replace(at, 3, "aaa");
  }
}

}  // namespace
}  // namespace steelyard
