// A case file as written, before any schema is applied.
//
// Protobuf's own parsers stop at the first mistake, give no position for JSON or for later items
// of a list, and accept a key twice. So the two notations are read into this one tree instead.
#ifndef STEELYARD_FRAMEWORK_CASES_SYNTAX_H_
#define STEELYARD_FRAMEWORK_CASES_SYNTAX_H_

#include <string>
#include <string_view>
#include <vector>

#include "framework/support/errors.h"

namespace steelyard {

struct Syntax {
  // A word is unquoted: an enum's name, true, inf. An object is JSON's, and may stand for a map.
  enum class Kind { kNumber, kString, kWord, kNull, kMessage, kObject, kList };

  // Empty for the root and for the items of a list.
  std::string name;
  // Of the name, if there is one.
  Place place;
  Kind kind = Kind::kMessage;
  std::string text;
  std::vector<Syntax> children;
};

inline constexpr int kDeepestNesting = 64;

// Each takes UTF-8, and throws InputError at the first mistake of syntax.
Syntax ParseTextFormat(std::string_view text, const std::shared_ptr<const Source>& source);
Syntax ParseJson(const std::string& text, const std::shared_ptr<const Source>& source);

// What to say about the start of `rest` if it is a character that word processors put in; or "".
std::string DescribeTypography(std::string_view rest);

inline constexpr const char* kDecimalCommaHint =
    "a comma cannot stand inside a number: write a decimal point, and no thousands separator";

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_SYNTAX_H_
