// What a schema says about a field, in words.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_FIELD_HELP_H_
#define STEELYARD_FRAMEWORK_OUTPUT_FIELD_HELP_H_

#include <google/protobuf/descriptor.h>

#include <string>
#include <vector>

namespace steelyard {

// On one line.
template <class Described>
std::string CommentOf(const Described& described) {
  google::protobuf::SourceLocation location;
  if (!described.GetSourceLocation(&location)) return "";
  std::string line;
  for (const char byte : location.leading_comments + location.trailing_comments) {
    const bool blank = byte == ' ' || byte == '\n';
    if (!blank || (!line.empty() && line.back() != ' ')) line += blank ? ' ' : byte;
  }
  return line.ends_with(' ') ? line.substr(0, line.size() - 1) : line;
}

// Such as: number, required, at least 0
std::string TraitsOf(const google::protobuf::FieldDescriptor& described);

// For an enum, each word with its comment.
std::vector<std::string> WordsOf(const google::protobuf::FieldDescriptor& described);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_FIELD_HELP_H_
