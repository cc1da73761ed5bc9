#include "plugins/fault_tree/formats/open_psa_extras.h"

#include <fmt/core.h>

#include <unordered_map>

namespace steelyard::fault_tree {
namespace {

struct Grammar {
  std::vector<std::string_view> attributes;
  bool is_empty = false;
};

// Any other element has no attributes.
const Grammar& GrammarOf(std::string_view tag) {
  static const Grammar kPlain;
  static const std::unordered_map<std::string_view, Grammar> kGrammars = {
      {"opsa-mef", {{"name"}}},
      {"open-psa", {{"name"}}},
      {"define-fault-tree", {{"name", "role"}}},
      {"define-component", {{"name", "role"}}},
      {"define-gate", {{"name", "role"}}},
      {"define-basic-event", {{"name", "role"}}},
      {"define-house-event", {{"name", "role"}}},
      {"define-parameter", {{"name", "role", "unit"}}},
      {"define-CCF-group", {{"name", "role", "model"}}},
      {"factor", {{"level"}}},
      {"atleast", {{"min"}}},
      {"cardinality", {{"min", "max"}}},
      {"gate", {{"name"}, true}},
      {"basic-event", {{"name"}, true}},
      {"house-event", {{"name"}, true}},
      {"event", {{"name", "type"}, true}},
      {"parameter", {{"name", "unit"}, true}},
      {"system-mission-time", {{"unit"}, true}},
      {"constant", {{"value"}, true}},
      {"define-substitution", {{"name", "type"}}},
      {"define-alignment", {{"name"}}},
      {"define-mission", {{"name"}}},
      {"define-phase", {{"name", "time-fraction"}}},
      {"set-parameter", {{"name", "direction"}}},
      {"extern-function", {{"name"}}},
      {"bool", {{"value"}, true}},
      {"float", {{"value"}, true}},
      {"int", {{"value"}, true}},
      {"define-initiating-event", {{"name", "event-tree"}}},
      {"define-initiating-event-group", {{"name", "event-tree"}}},
      {"define-event-tree", {{"name"}}},
      {"define-functional-event", {{"name"}, true}},
      {"define-sequence", {{"name"}}},
      {"define-branch", {{"name"}}},
      {"define-rule", {{"name"}}},
      {"define-consequence", {{"name"}}},
      {"define-consequence-group", {{"name"}}},
      {"fork", {{"functional-event"}}},
      {"path", {{"state"}}},
      {"set-house-event", {{"name", "direction"}}},
      {"initiating-event", {{"name"}, true}},
      {"initiating-event-group", {{"name"}, true}},
      {"sequence", {{"name"}, true}},
      {"branch", {{"name"}, true}},
      {"rule", {{"name"}, true}},
      {"event-tree", {{"name"}, true}},
      {"test-initiating-event", {{"name"}, true}},
      {"test-functional-event", {{"name", "state"}, true}}};
  const auto found = kGrammars.find(tag);
  return found == kGrammars.end() ? kPlain : found->second;
}

}  // namespace

void ExtrasCheck::operator()(const XmlElement& element) {
  const Grammar& grammar = GrammarOf(element.tag());
  if (grammar.is_empty && element.node.first_child() && !element.Children().empty())
    element.Refuse(fmt::format("<{}> must be empty", element.tag()));

  for (const pugi::xml_attribute attribute : element.node.attributes()) {
    const std::string_view name = attribute.name();
    const bool belongs_to_xml = name.starts_with("xml") || name.starts_with("xsi:");
    if (belongs_to_xml) continue;
    if (std::ranges::count(grammar.attributes, name) == 0)
      WarnOnce(element, fmt::format("the attribute {} of <{}> is not read", name, element.tag()));
  }
}

void ExtrasCheck::WarnOnce(const XmlElement& element, const std::string& message) {
  if (warned_.insert(message).second) element.origin().Warn(message);
}

}  // namespace steelyard::fault_tree
