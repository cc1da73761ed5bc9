#include "framework/cases/case_numbers.h"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "framework/cases/field_path.h"
#include "framework/cases/field_rules.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using NumberField = google::protobuf::FieldDescriptor;

bool IsWhole(const NumberField* described) {
  return described->cpp_type() != NumberField::CPPTYPE_DOUBLE &&
         described->cpp_type() != NumberField::CPPTYPE_FLOAT;
}

CaseNumber::Fit MoveIntoRange(const NumberField* described, double& value) {
  const FieldRules& rules = RulesOf(described);
  const double drawn = value;
  if (described->cpp_type() == NumberField::CPPTYPE_UINT32 ||
      described->cpp_type() == NumberField::CPPTYPE_UINT64)
    value = std::max(value, 0.0);
  if (IsWhole(described)) value = std::clamp<double>(value, INT32_MIN, INT32_MAX);
  if (rules.has_min()) value = std::max(value, rules.min());
  if (rules.has_max()) value = std::min(value, rules.max());

  if (std::isnan(value) || (rules.has_above() && value <= rules.above()) ||
      (std::isinf(value) && !rules.allow_infinity()))
    return CaseNumber::Fit::kRefused;
  return value == drawn ? CaseNumber::Fit::kInRange : CaseNumber::Fit::kClipped;
}

// For each item, its name if that picks it, and else its index.
std::vector<std::string> SelectorsOf(std::span<const Node> items) {
  std::map<std::string, size_t> uses;
  for (const Node& item : items) ++uses[NameOfItem(item)];

  std::vector<std::string> selectors;
  for (const Node& item : items) {
    const std::string name = item.type != nullptr ? NameOfItem(item) : "";
    if (name.empty() || uses[name] > 1) {
      selectors.push_back(std::to_string(selectors.size()));
    } else {
      const bool reads_otherwise = name.find_first_not_of("0123456789*") == std::string::npos;
      selectors.push_back(reads_otherwise ? Quoted(name) : name);
    }
  }
  return selectors;
}

class NumberFinder {
 public:
  NumberFinder(const Place& place, Binder& binder, ItemsByName& known)
      : place_(place), binder_(binder), known_(known) {}

  std::vector<CaseNumber> Find(const Node& root, std::span<const PathStep> steps) {
    Follow(root, steps, {});
    if (has_unknown_name_) return {};
    if (found_.empty()) throw InputError(first_gap_);
    return std::move(found_);
  }

 private:
  // Some of the items under a [*] may lack what follows.
  void NoteGap(const std::string& message) {
    if (first_gap_.empty()) first_gap_ = message;
  }

  void Follow(const Node& parent, std::span<const PathStep> steps, CaseNumber at) {
    if (steps.empty()) return Arrive(parent, std::move(at));
    if (has_unknown_name_) return;
    if (parent.type == nullptr) throw InputError(place_, parent.name + " has no fields");
    const PathStep& step = steps.front();
    const std::optional<Node> blank = binder_.NewChild(parent, step.name, place_);
    has_unknown_name_ = !blank;
    if (!blank) return;
    if (step.selector && !blank->IsList()) throw InputError(place_, blank->name + " is not a list");

    at.field = blank->field;
    at.path += (at.path.empty() ? "" : ".") + blank->name;
    const NumberField* inverse = at.field != nullptr ? InverseOf(at.field) : nullptr;
    const std::string& name = inverse != nullptr ? inverse->name() : blank->name;
    const std::span<const Node> items = parent.All(name);
    if (items.empty()) {
      return NoteGap(place_.Prefix(
          fmt::format("the case gives no {}; write its usual value there first", at.path)));
    }

    if (blank->plugin != nullptr) {
      at.plugin_path = blank->plugin->role() == Role::kModel ? "model" : "config";
    } else if (!at.plugin_path.empty()) {
      at.plugin_path += "." + name;
    }
    const auto is_own = [&](const std::vector<Node>& group) {
      return group.data() == items.data();
    };
    const size_t group = std::ranges::find_if(parent.groups, is_own) - parent.groups.begin();
    for (const auto& [index, selector] : Pick(parent, *blank, step)) {
      CaseNumber next = at;
      next.route.emplace_back(group, index);
      if (!selector.empty()) next.path += "[" + selector + "]";
      if (blank->IsList() && !at.plugin_path.empty())
        next.plugin_path += fmt::format("[{}]", index);
      Follow(items[index], steps.subspan(1), std::move(next));
    }
  }

  // Indices, each with its selector.
  std::vector<std::pair<size_t, std::string>> Pick(const Node& parent, const Node& blank,
                                                   const PathStep& step) {
    const std::span<const Node> items = parent.All(blank.name);
    if (!step.selector && items.size() > 1)
      throw InputError(place_, fmt::format("{0} is a list; write {0}[NAME] or {0}[*]", blank.name));
    if (!step.selector) return {{0, ""}};

    std::vector<std::pair<size_t, std::string>> picked;
    if (*step.selector == "*") {
      for (const std::string& selector : SelectorsOf(items))
        picked.emplace_back(picked.size(), selector);
      return picked;
    }
    const auto [names, is_new] = known_.try_emplace(items.data());
    if (is_new) {
      size_t index = 0;
      for (const std::string& selector : SelectorsOf(items))
        names->second.emplace(selector, index++);
    }
    if (const auto named = names->second.find(*step.selector); named != names->second.end())
      return {{named->second, *step.selector}};
    try {
      picked.emplace_back(PickItem(parent, blank.name, *step.selector, place_), *step.selector);
    } catch (const InputError& error) {
      NoteGap(error.what());
    }
    return picked;
  }

  void Arrive(const Node& node, CaseNumber at) {
    if (node.type != nullptr && node.field != nullptr && node.field->is_map())
      return Follow(node, std::array{PathStep{"value"}}, std::move(at));
    if (at.field == nullptr || !IsNumeric(at.field))
      throw InputError(place_, at.path + " is not a number");
    at.value = at.field == node.field ? node.number : 1 / node.number;
    found_.push_back(std::move(at));
  }

  const Place& place_;
  Binder& binder_;
  ItemsByName& known_;
  std::vector<CaseNumber> found_;
  std::string first_gap_;
  bool has_unknown_name_ = false;
};

}  // namespace

Node& CaseNumber::In(Node& root) const {
  Node* node = &root;
  for (const auto& [group, item] : route) node = &node->groups[group][item];
  return *node;
}

CaseNumber::Fit CaseNumber::Write(double drawn, Node& root) const {
  Node& node = In(root);
  if (IsWhole(field)) drawn = std::round(drawn);
  Fit fit = MoveIntoRange(field, drawn);
  if (node.field != field) {
    drawn = 1 / drawn;
    fit = std::max(fit, MoveIntoRange(node.field, drawn));
  }
  if (fit == Fit::kRefused) return fit;

  node.number = drawn;
  if (IsWhole(field)) node.text = std::to_string(static_cast<int64_t>(drawn));
  return fit;
}

std::vector<CaseNumber> FindNumbers(const Node& root, const std::string& path, const Place& place,
                                    Binder& binder, ItemsByName& known) {
  const std::string setting = path + "=";
  std::string_view rest = setting;
  std::vector<PathStep> steps;
  try {
    steps = TakePath(rest, place);
  } catch (const InputError&) {
    // Its message is about --set.
    steps.clear();
  }
  if (steps.empty() || !rest.empty())
    throw InputError(place, "expected a path, such as constraints[0].max, got " + Quoted(path));
  return NumberFinder(place, binder, known).Find(root, steps);
}

}  // namespace steelyard
