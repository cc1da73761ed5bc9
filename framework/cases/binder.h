// Applies the schemas to what was written: names, types and repeats.
#ifndef STEELYARD_FRAMEWORK_CASES_BINDER_H_
#define STEELYARD_FRAMEWORK_CASES_BINDER_H_

#include "framework/cases/node.h"
#include "framework/cases/syntax.h"
#include "framework/loader/catalog.h"

namespace steelyard {

class Binder {
 public:
  Binder(const Catalog& catalog, Mistakes& mistakes) : catalog_(catalog), mistakes_(mistakes) {}

  // Adds the fields written in `message` to `parent`. A wrong one is reported and dropped.
  void BindFields(const Syntax& message, Node& parent);

  // An empty child of `parent` for this name; nothing, and a mistake, if its schema has none.
  std::optional<Node> NewChild(const Node& parent, const std::string& name, const Place& place);

  const Catalog& catalog() const { return catalog_; }

 private:
  void BindField(const Syntax& written, Node& parent);
  bool BindList(const Syntax& written, const Node& blank, Node& parent);
  bool BindValue(const Syntax& written, Node& node);
  bool IsRepeat(const Node& parent, const Node& child);

  const Catalog& catalog_;
  Mistakes& mistakes_;
};

// The role of the plugin that a message of this type names; nothing for other types.
std::optional<Role> RoleOf(const google::protobuf::Descriptor* type);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_BINDER_H_
