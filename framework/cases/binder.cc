#include "framework/cases/binder.h"

#include <fmt/core.h>

#include <set>

#include "framework/cases/field_rules.h"
#include "framework/cases/scalars.h"
#include "steelyard/case.pb.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

namespace pb = google::protobuf;
using Kind = Syntax::Kind;

bool IsMessage(const Syntax& written) {
  return written.kind == Kind::kMessage || written.kind == Kind::kObject;
}

}  // namespace

std::optional<Role> RoleOf(const pb::Descriptor* type) {
  if (type == proto::Model::descriptor()) return Role::kModel;
  if (type == proto::Criterion::descriptor()) return Role::kCriterion;
  if (type == proto::Optimizer::descriptor()) return Role::kOptimizer;
  return std::nullopt;
}

std::optional<Node> Binder::NewChild(const Node& parent, const std::string& name,
                                     const Place& place) {
  std::vector<std::string> known;
  for (int i = 0; i < parent.type->field_count(); ++i) {
    const pb::FieldDescriptor* field = parent.type->field(i);
    if (field->name() == name || field->json_name() == name) {
      return Node{
          .name = field->name(), .place = place, .field = field, .type = field->message_type()};
    }
  }
  const std::optional<Role> role = RoleOf(parent.type);
  std::vector<const Plugin*> plugins;
  if (role) {
    // Asking by name spares the opening of the others.
    const Plugin* named = catalog_.Find(*role, name);
    plugins = named != nullptr ? std::vector{named} : catalog_.WithRole(*role);
  }
  for (const Plugin* plugin : plugins) {
    if (plugin->name() == name || CamelCase(plugin->name()) == name) {
      return Node{
          .name = plugin->name(), .place = place, .type = plugin->config_type(), .plugin = plugin};
    }
    known.push_back(plugin->name());
  }
  for (int i = 0; i < parent.type->field_count(); ++i) {
    // Beside plugins, a field is offered only if it may have been meant.
    const std::string& field = parent.type->field(i)->name();
    if (!role || EditDistance(name, field) <= 2) known.push_back(field);
  }
  std::string message = UnknownName(role ? RoleName(*role) + " plugin" : "field", name, known);
  if (role && !message.ends_with('?')) message += " (" + catalog_.DescribeSearch() + ")";
  mistakes_.Add(place, message);
  return std::nullopt;
}

void Binder::BindFields(const Syntax& message, Node& parent) {
  std::set<std::string> keys;
  for (const Syntax& written : message.children) {
    if (message.kind == Kind::kObject && !keys.insert(CamelCase(written.name)).second) {
      mistakes_.Add(written.place, fmt::format("duplicate key {}", Quoted(written.name)));
    } else {
      BindField(written, parent);
    }
  }
}

void Binder::BindField(const Syntax& written, Node& parent) {
  std::optional<Node> child = NewChild(parent, written.name, written.place);
  if (child && (written.kind == Kind::kNull || IsRepeat(parent, *child))) return;
  bool bound = false;
  if (child && child->IsList()) {
    bound = BindList(written, *child, parent);
  } else if (child && BindValue(written, *child)) {
    parent.Append(std::move(*child));
    bound = true;
  }
  parent.incomplete |= !bound;
  // A lost block may have defined names that the rest of the case uses.
  parent.unusable |= !bound && (IsMessage(written) || written.kind == Kind::kList);
}

bool Binder::IsRepeat(const Node& parent, const Node& child) {
  if (child.IsList()) return false;
  const Node* earlier = child.plugin != nullptr ? parent.Settings() : parent.Find(child.name);
  for (const std::vector<Node>& group : parent.groups) {
    const Node& other = group.front();
    if (child.field != nullptr && other.field != nullptr &&
        ExcludeEachOther(child.field, other.field))
      earlier = &other;
  }
  if (earlier == nullptr) return false;
  mistakes_.Add(child.place, earlier->name == child.name
                                 ? fmt::format("{} is given twice; first on line {}", child.name,
                                               earlier->place.line)
                                 : fmt::format("{} cannot stand beside {} in one {} block",
                                               child.name, earlier->name, parent.name));
  return true;
}

bool Binder::BindList(const Syntax& written, const Node& blank, Node& parent) {
  const bool json_map = blank.field->is_map() && written.kind == Kind::kObject;
  const std::span<const Syntax> items = json_map || written.kind == Kind::kList
                                            ? std::span(written.children)
                                            : std::span(&written, 1);
  bool all_bound = true;
  for (const Syntax& item : items) {
    Node node = blank;
    node.place = item.place;
    if (json_map) {
      Syntax value = item;
      value.name = "value";
      BindField({.name = "key", .place = item.place, .kind = Kind::kString, .text = item.name},
                node);
      BindField(value, node);
    } else if (!BindValue(item, node)) {
      all_bound = false;
      continue;
    }
    parent.Append(std::move(node));
  }
  return all_bound;
}

bool Binder::BindValue(const Syntax& written, Node& node) {
  std::string problem;
  if (written.kind == Kind::kList) {
    problem = node.name + " takes one value, not a list";
  } else if (node.type == nullptr) {
    problem = ReadScalar(written, node);
  } else if (IsMessage(written)) {
    BindFields(written, node);
  } else {
    problem = fmt::format("{} takes a block in braces, got {}", node.name, Shown(written));
  }
  if (!problem.empty()) mistakes_.Add(node.place, problem);
  return problem.empty();
}

}  // namespace steelyard
