// A case after its schemas are applied. Each value remembers where it was written.
#ifndef STEELYARD_FRAMEWORK_CASES_NODE_H_
#define STEELYARD_FRAMEWORK_CASES_NODE_H_

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "framework/support/errors.h"

namespace google::protobuf {
class Descriptor;
class FieldDescriptor;
}  // namespace google::protobuf

namespace steelyard {

class Plugin;

struct Node {
  std::string name;
  Place place;
  // Null for the root and for a plugin's settings, which no schema of the host lists.
  const google::protobuf::FieldDescriptor* field = nullptr;
  // Null unless this is a message.
  const google::protobuf::Descriptor* type = nullptr;
  // Set on a plugin's settings.
  const Plugin* plugin = nullptr;

  // A number, a bool or an enum's number.
  double number = 0;
  // A string, an enum's name, or a whole number's digits.
  std::string text;
  // The children, with one non-empty group for each field that is given.
  std::vector<std::vector<Node>> groups;

  // A child was dropped for a mistake that is already reported; what follows from that is noise.
  bool incomplete = false;
  // A mistake here breaks what the schema promises to a plugin.
  bool unusable = false;

  std::span<const Node> All(std::string_view child) const;
  // Null if absent.
  const Node* Find(std::string_view child) const;
  // Empty if absent.
  const std::string& Text(std::string_view child) const;
  std::optional<double> Number(std::string_view child) const;
  // The child's place if it is given, else this node's.
  const Place& PlaceOf(std::string_view child) const;
  // The settings of the plugin that this entry names; null if it names none.
  const Node* Settings() const;
  bool IsList() const;
  // Whether this node and all below it can be handed to a plugin.
  bool Usable() const;
  // For a field marked `file`: the path from the working directory.
  std::filesystem::path FilePath() const;
  // For an entry of a map: its value, or a blank one if the case leaves that out.
  Node MapValue() const;

  std::vector<Node>* Group(std::string_view child);
  Node& Append(Node child);
  void Erase(std::string_view child);
  // Lists append, messages merge, and the single values of `later` win.
  void Merge(Node later);
};

// What a path such as "streams[2].flow" leads to.
struct Located {
  // The items of a list, the one value, or nothing if the case leaves it out.
  std::span<const Node> nodes;
  // Of the last step; null for an empty path.
  const google::protobuf::FieldDescriptor* field = nullptr;
  // The last node on the way that the case does give.
  const Node* nearest = nullptr;
  // The path ends in a list without picking an item.
  bool whole_list = false;
};

// Nothing if the schema has no such path, or an index is out of range.
std::optional<Located> Locate(const Node& root, std::string_view path);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_NODE_H_
