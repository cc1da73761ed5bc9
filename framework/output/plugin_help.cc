#include "framework/output/plugin_help.h"

#include <fmt/format.h>

#include <set>

#include "framework/evaluation/criterion_instance.h"
#include "framework/support/text.h"
#include "steelyard/options.pb.h"

namespace steelyard {
namespace {

namespace pb = google::protobuf;

template <class Described>
std::string CommentOf(const Described& described) {
  pb::SourceLocation location;
  return described.GetSourceLocation(&location)
             ? location.leading_comments + location.trailing_comments
             : "";
}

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

std::string Signature(const pb::FieldDescriptor& described) {
  const FieldRules& rules = described.options().GetExtension(field);
  std::vector<std::string> traits = {TypeOf(described)};
  if (described.is_repeated() && !described.is_map()) traits.emplace_back("repeated");
  if (rules.required()) traits.emplace_back("required");
  if (!rules.unit().empty()) traits.push_back(rules.unit());
  if (rules.has_min()) traits.push_back(fmt::format("at least {}", rules.min()));
  if (rules.has_above()) traits.push_back(fmt::format("above {}", rules.above()));
  if (rules.has_max()) traits.push_back(fmt::format("at most {}", rules.max()));
  if (rules.has_default_value()) traits.push_back(fmt::format("default {}", rules.default_value()));
  return fmt::format("{} ({})", described.name(), fmt::join(traits, ", "));
}

// `open` holds the messages above this one, so that a recursive schema ends.
void PrintFields(const pb::Descriptor& type, const std::string& indent,
                 std::set<const pb::Descriptor*>& open, TextPage& page) {
  if (!open.insert(&type).second) return;
  for (int i = 0; i < type.field_count(); ++i) {
    const pb::FieldDescriptor& described = *type.field(i);
    const std::string deeper = indent + "    ";
    page.Paragraph(Signature(described), indent);
    if (!CommentOf(described).empty()) page.Paragraph(CommentOf(described), deeper);
    for (int v = 0; described.enum_type() != nullptr && v < described.enum_type()->value_count();
         ++v) {
      const pb::EnumValueDescriptor& value = *described.enum_type()->value(v);
      if (value.name().ends_with("UNSPECIFIED")) continue;
      page.Paragraph(value.name() + (CommentOf(value).empty() ? "" : ": " + CommentOf(value)),
                     deeper + "- ");
    }
    if (described.message_type() != nullptr && !described.is_map())
      PrintFields(*described.message_type(), deeper, open, page);
  }
  open.erase(&type);
}

void PrintCriterionFacts(const Plugin& plugin, TextPage& page) {
  const std::vector<std::string> models = AcceptedModels(plugin);
  page.Paragraph(fmt::format(
      "Models: {}. Bounds: {}. Details: {}.", models.empty() ? "any" : Listed(models),
      plugin.ability<sy_bounds>(SY_ABILITY_BOUNDS).bound != nullptr ? "yes" : "no",
      plugin.ability<sy_details>(SY_ABILITY_DETAILS).describe != nullptr ? "yes" : "no"));
  TextPage::Rows rows;
  for (const sy_metric& metric : DeclaredMetrics(plugin)) {
    const char* goal =
        metric.direction == SY_MINIMIZE ? "min" : (metric.direction == SY_MAXIMIZE ? "max" : "");
    rows.push_back({metric.name + (metric.item != nullptr ? fmt::format("[{}]", metric.item) : ""),
                    goal, TextOrEmpty(metric.unit),
                    TextOrEmpty(metric.description) +
                        ((metric.flags & SY_METRIC_COSTLY) != 0 ? " (on request)" : "")});
  }
  page.Heading("Metrics");
  page.Table(rows, "llll");
}

}  // namespace

void PrintPluginList(const Catalog& catalog, TextPage& page) {
  for (const auto& [role, heading] :
       {std::pair(Role::kModel, "Models"), std::pair(Role::kCriterion, "Criteria"),
        std::pair(Role::kOptimizer, "Optimizers")}) {
    TextPage::Rows rows;
    for (const Plugin* plugin : catalog.WithRole(role))
      rows.push_back({plugin->name(), plugin->version(), plugin->summary()});
    page.Heading(heading);
    page.Table(rows, "lll");
  }
  page.Gap();
  page.Paragraph("`steelyard plugins NAME` shows one plugin's fields and metrics.");
}

void PrintPluginHelp(const Plugin& plugin, TextPage& page) {
  page.Heading(plugin.Title() + " " + plugin.version());
  page.Paragraph(plugin.summary() + ". " + CommentOf(*plugin.config_type()));
  if (plugin.role() == Role::kCriterion) PrintCriterionFacts(plugin, page);
  if (plugin.config_type()->field_count() == 0) return;
  page.Heading("Fields");
  std::set<const pb::Descriptor*> open;
  PrintFields(*plugin.config_type(), "  ", open, page);
}

}  // namespace steelyard
