#include "framework/cases/scalars.h"

#include <fmt/core.h>
#include <google/protobuf/descriptor.h>

#include <charconv>
#include <cmath>

#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using FieldDescriptor = google::protobuf::FieldDescriptor;
using Kind = Syntax::Kind;

// JSON writes infinity and large whole numbers as strings, so a string may hold a number too.
std::optional<double> ParseNumber(const Syntax& written) {
  std::string_view text = written.text;
  if (written.kind == Kind::kNumber && text.starts_with("0x")) {
    uint64_t whole = 0;
    const auto parsed = std::from_chars(text.data() + 2, text.data() + text.size(), whole, 16);
    return parsed.ec == std::errc() ? std::optional(static_cast<double>(whole)) : std::nullopt;
  }
  if (written.kind == Kind::kNumber && AsciiLower(text).ends_with('f') && text.size() > 1 &&
      std::isalpha(static_cast<unsigned char>(text[text.size() - 2])) == 0) {
    text.remove_suffix(1);
  }
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::string ReadNumber(const Syntax& written, Node& node) {
  const std::optional<double> number = ParseNumber(written);
  if (!number || std::isnan(*number)) {
    const char* what = written.kind == Kind::kNumber && !number ? " within range" : "";
    return fmt::format("{} must be a number{}, got {}", node.name, what, Shown(written));
  }
  node.number = *number + 0.0;  // No negative zero.
  return "";
}

std::string ReadWhole(const Syntax& written, Node& node, double least, double most) {
  // Protobuf reads 010 as eight, and people as ten.
  if (written.text.size() > 1 && written.text[0] == '0' && std::isdigit(written.text[1]) != 0) {
    return fmt::format("{} may not start with 0, got {}", node.name, written.text);
  }
  std::string problem = ReadNumber(written, node);
  if (!problem.empty()) return problem;
  const auto must_be = [&](const std::string& what) {
    return fmt::format("{} must be {}, got {}", node.name, what, Shown(written));
  };
  if (node.number != std::floor(node.number)) return must_be("a whole number");
  if (node.number < least) return must_be(fmt::format("at least {:.0f}", least));
  if (node.number > most) return must_be(fmt::format("at most {:.0f}", most));
  node.text = fmt::format("{:.0f}", node.number);
  return "";
}

std::string ReadBool(const Syntax& written, Node& node) {
  const std::string word = AsciiLower(written.text);
  node.number = word == "true" || word == "t" || word == "1" ? 1 : 0;
  if (node.number == 1 || word == "false" || word == "f" || word == "0") return "";
  return fmt::format("{} must be true or false, got {}", node.name, Shown(written));
}

std::string ReadEnum(const Syntax& written, Node& node) {
  const google::protobuf::EnumDescriptor* type = node.field->enum_type();
  std::vector<std::string> known;
  for (int i = 0; i < type->value_count(); ++i) {
    const auto* value = type->value(i);
    if (AsciiLower(value->name()) == AsciiLower(written.text) ||
        std::to_string(value->number()) == written.text) {
      node.number = value->number();
      node.text = value->name();
      return "";
    }
    if (!value->name().ends_with("UNSPECIFIED")) known.push_back(value->name());
  }
  return UnknownName(node.name, written.text, known);
}

std::string ReadString(const Syntax& written, Node& node) {
  if (written.kind != Kind::kString) {
    return fmt::format("{} takes text in quotes, got {}", node.name, Shown(written));
  }
  if (written.text.find('\0') != std::string::npos || !IsValidUtf8(written.text)) {
    return fmt::format("{} holds an escape that is no character", node.name);
  }
  node.text = written.text;
  return "";
}

}  // namespace

std::string ReadScalar(const Syntax& written, Node& node) {
  // Plugins read numbers as doubles, which hold whole numbers up to here.
  constexpr double kLargestExact = 9007199254740991;
  switch (node.field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_INT32:
      return ReadWhole(written, node, INT32_MIN, INT32_MAX);
    case FieldDescriptor::CPPTYPE_UINT32:
      return ReadWhole(written, node, 0, UINT32_MAX);
    case FieldDescriptor::CPPTYPE_INT64:
      return ReadWhole(written, node, -kLargestExact, kLargestExact);
    case FieldDescriptor::CPPTYPE_UINT64:
      return ReadWhole(written, node, 0, kLargestExact);
    case FieldDescriptor::CPPTYPE_BOOL:
      return ReadBool(written, node);
    case FieldDescriptor::CPPTYPE_ENUM:
      return ReadEnum(written, node);
    case FieldDescriptor::CPPTYPE_STRING:
      return ReadString(written, node);
    default:
      return ReadNumber(written, node);
  }
}

std::string Shown(const Syntax& written) {
  switch (written.kind) {
    case Kind::kString:
      return Quoted(written.text);
    case Kind::kNumber:
    case Kind::kWord:
      return written.text;
    case Kind::kNull:
      return "null";
    default:
      return "a block";
  }
}

std::string CamelCase(std::string_view name) {
  std::string camel;
  for (size_t i = 0; i < name.size(); ++i) {
    const bool joint = name[i] == '_' && i + 1 < name.size();
    camel +=
        joint ? static_cast<char>(std::toupper(static_cast<unsigned char>(name[++i]))) : name[i];
  }
  return camel;
}

}  // namespace steelyard
