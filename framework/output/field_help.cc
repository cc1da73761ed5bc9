#include "framework/output/field_help.h"

#include <fmt/format.h>

#include "steelyard/options.pb.h"

namespace steelyard {
namespace {

namespace pb = google::protobuf;

std::string TypeOf(const pb::FieldDescriptor& described) {
  if (described.is_map()) return "map of " + TypeOf(*described.message_type()->map_value());
  switch (described.cpp_type()) {
    case pb::FieldDescriptor::CPPTYPE_MESSAGE:
      return "block";
    case pb::FieldDescriptor::CPPTYPE_STRING:
      return described.options().GetExtension(field).file() ? "file" : "text";
    case pb::FieldDescriptor::CPPTYPE_BOOL:
      return "true or false";
    case pb::FieldDescriptor::CPPTYPE_ENUM:
      return "word";
    case pb::FieldDescriptor::CPPTYPE_DOUBLE:
    case pb::FieldDescriptor::CPPTYPE_FLOAT:
      return "number";
    default:
      return "whole number";
  }
}

}  // namespace

std::string TraitsOf(const pb::FieldDescriptor& described) {
  const FieldRules& rules = described.options().GetExtension(field);
  std::vector<std::string> traits = {TypeOf(described)};
  if (described.is_repeated() && !described.is_map()) traits.emplace_back("repeated");
  if (rules.required()) traits.emplace_back("required");
  if (!rules.unit().empty()) traits.push_back(rules.unit());
  if (rules.has_min()) traits.push_back(fmt::format("at least {}", rules.min()));
  if (rules.has_above()) traits.push_back(fmt::format("above {}", rules.above()));
  if (rules.has_max()) traits.push_back(fmt::format("at most {}", rules.max()));
  if (rules.has_default_value()) traits.push_back(fmt::format("default {}", rules.default_value()));
  return fmt::format("{}", fmt::join(traits, ", "));
}

std::vector<std::string> WordsOf(const pb::FieldDescriptor& described) {
  std::vector<std::string> words;
  for (int i = 0; described.enum_type() != nullptr && i < described.enum_type()->value_count();
       ++i) {
    const pb::EnumValueDescriptor& value = *described.enum_type()->value(i);
    if (value.name().ends_with("UNSPECIFIED")) continue;
    words.push_back(value.name() + (CommentOf(value).empty() ? "" : ": " + CommentOf(value)));
  }
  return words;
}

}  // namespace steelyard
