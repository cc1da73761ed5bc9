#include "framework/cases/case_writer.h"

#include <fmt/format.h>
#include <google/protobuf/descriptor.h>

#include <algorithm>
#include <cmath>

#include "framework/cases/rules.h"

namespace steelyard {
namespace {

using Field = google::protobuf::FieldDescriptor;
using Items = std::vector<std::string>;

class Writer {
 public:
  Writer(Notation notation, const InputFiles& files)
      : json_(notation == Notation::kJson), files_(files) {}

  std::string File(const Node& root) const {
    return (json_ ? Value(root, 0) : fmt::format("{}", fmt::join(Fields(root, -1), "\n"))) + "\n";
  }

 private:
  std::string Quote(std::string_view text) const {
    std::string quoted = "\"";
    for (const char byte : text) {
      if (static_cast<unsigned char>(byte) < ' ') {
        quoted += json_ ? fmt::format("\\u{:04x}", int{byte}) : fmt::format("\\{:03o}", int{byte});
      } else {
        quoted.append(byte == '"' || byte == '\\' ? 1 : 0, '\\') += byte;
      }
    }
    return quoted + "\"";
  }

  // On one line if that is short.
  std::string Block(const Items& items, const char* brackets, int depth) const {
    const char* comma = json_ || brackets[0] == '[' ? "," : "";
    const char* gap = brackets[0] == '{' && !items.empty() ? " " : "";
    const std::string line = fmt::format("{}", fmt::join(items, std::string(comma) + " "));
    if (line.size() <= 76 && line.find('\n') == std::string::npos)
      return fmt::format("{0}{1}{2}{1}{3}", brackets[0], gap, line, brackets[1]);
    const std::string indent = "\n" + std::string(2 * depth, ' ');
    return fmt::format("{0}{1}  {2}{1}{3}", brackets[0], indent,
                       fmt::join(items, comma + indent + "  "), brackets[1]);
  }

  std::string Value(const Node& node, int depth) const {
    if (node.type != nullptr) return Block(Fields(node, depth), "{}", depth);
    switch (node.field->cpp_type()) {
      case Field::CPPTYPE_STRING:
        return Quote(IsFileField(node.field) && !node.text.starts_with('/') && !node.text.empty()
                         ? files_.SourceOf(node.FilePath())->portable_path
                         : node.text);
      case Field::CPPTYPE_ENUM:
        return json_ ? Quote(node.text) : node.text;
      case Field::CPPTYPE_BOOL:
        return node.number != 0 ? "true" : "false";
      default:
        if (json_ && std::isinf(node.number))
          return Quote(node.number > 0 ? "Infinity" : "-Infinity");
        return fmt::format("{}", node.number);
    }
  }

  std::string Entry(const Node& entry, int depth) const {
    return Quote(entry.Text("key")) + ": " + Value(entry.MapValue(), depth);
  }

  Items Fields(const Node& message, int depth) const {
    std::vector<const std::vector<Node>*> groups;
    groups.reserve(message.groups.size());
    for (const std::vector<Node>& group : message.groups) groups.push_back(&group);
    // A plugin's settings come last.
    std::ranges::sort(groups, {}, [](const auto* group) {
      return group->front().field != nullptr ? group->front().field->index() : INT32_MAX;
    });
    Items fields;
    for (const std::vector<Node>* group : groups) {
      const Node& first = group->front();
      if (!json_ && first.type != nullptr) {
        for (const Node& block : *group)
          fields.push_back(first.name + " " + Value(block, depth + 1));
        continue;
      }
      const bool is_map = first.IsList() && first.field->is_map();
      Items items;
      for (const Node& item : *group)
        items.push_back(is_map ? Entry(item, depth + 2)
                               : Value(item, depth + (first.IsList() ? 2 : 1)));
      fields.push_back((json_ ? Quote(first.name) : first.name) + ": " +
                       (first.IsList() ? Block(items, is_map ? "{}" : "[]", depth + 1) : items[0]));
    }
    return fields;
  }

  bool json_;
  const InputFiles& files_;
};

}  // namespace

std::string CaseText(const Node& root, Notation notation, const InputFiles& files) {
  return Writer(notation, files).File(root);
}

}  // namespace steelyard
