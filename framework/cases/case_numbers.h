// Finds numbers in a case whose rules have been enforced, so that copies of it can get other ones.
#ifndef STEELYARD_FRAMEWORK_CASES_CASE_NUMBERS_H_
#define STEELYARD_FRAMEWORK_CASES_CASE_NUMBERS_H_

#include <map>

#include "framework/cases/binder.h"

namespace steelyard {

struct CaseNumber {
  enum class Fit { kInRange, kClipped, kRefused };

  // Its node in the case, or in a copy of that.
  Node& In(Node& root) const;
  // Rounds the value if the field is whole, and sets one beyond a limit to that limit. Nothing is
  // written where the limit is itself ruled out, as 0 is for a mean life.
  Fit Write(double drawn, Node& root) const;

  // As the user wrote it, with each [*] filled in.
  std::string path;
  // As a plugin spells it; empty outside a plugin's settings.
  std::string plugin_path;
  // The group and the item at each step from the root.
  std::vector<std::pair<size_t, size_t>> route;
  // The field that the path names, and its value. The node may hold its inverse.
  const google::protobuf::FieldDescriptor* field = nullptr;
  double value = 0;
};

// What FindNumbers has learnt of one case: for each list, by its first item, the index of each name
// that picks an item. Without it, a path for each item would take the square of the list's length.
using ItemsByName = std::map<const Node*, std::map<std::string, size_t>>;

// `path` is one of --set, in which [*] stands for each item that has the rest of it. Throws
// InputError unless it leads to numbers that the case gives; or else returns none, if the binder
// has reported a name.
std::vector<CaseNumber> FindNumbers(const Node& root, const std::string& path, const Place& place,
                                    Binder& binder, ItemsByName& known);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_CASE_NUMBERS_H_
