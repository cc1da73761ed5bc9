#include "framework/cases/needs.h"

#include <fmt/core.h>

#include <charconv>

#include "framework/cases/binder.h"
#include "steelyard/case.pb.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

// The leading numbers of such as "1.10.0-beta", without the zeros at their end. `rest` keeps the
// tail.
std::vector<uint64_t> TakeVersion(std::string_view& rest) {
  std::vector<uint64_t> numbers;
  for (uint64_t number = 0; numbers.empty() || rest.starts_with('.');) {
    const auto [end, error] =
        std::from_chars(rest.data() + (numbers.empty() ? 0 : 1), rest.data() + rest.size(), number);
    if (error != std::errc()) break;
    numbers.push_back(number);
    rest.remove_prefix(end - rest.data());
  }
  while (!numbers.empty() && numbers.back() == 0) numbers.pop_back();
  return numbers;
}

void CheckNeed(const Node& need, const Catalog& catalog, Mistakes& mistakes) {
  const std::string &name = need.Text("plugin"), &least = need.Text("version");
  std::string_view tail = least;
  const std::vector<uint64_t> wanted = TakeVersion(tail);
  if (!tail.empty())
    return mistakes.Add(need.PlaceOf("version"),
                        "version must be numbers joined by dots, got " + Quoted(least));
  std::vector<std::pair<std::string, std::string>> found;
  if (name == "steelyard") found.emplace_back(STEELYARD_VERSION, "this program");
  for (const Role role : {Role::kModel, Role::kCriterion, Role::kOptimizer}) {
    if (const Plugin* plugin = catalog.Find(role, name))
      found.emplace_back(plugin->version(), plugin->library());
  }
  const std::string what =
      "the case needs " + Quoted(name) + (least.empty() ? "" : " " + least + " or later");
  if (found.empty() && !name.empty())
    mistakes.Add(need.place, fmt::format("{}, and there is no such plugin ({})", what,
                                         catalog.DescribeSearch()));
  for (const auto& [version, where] : found) {
    tail = version;
    if (TakeVersion(tail) < wanted)
      mistakes.Add(need.place, fmt::format("{}, and {} has {}", what, where, version));
  }
}

}  // namespace

void CheckNeeds(const Syntax& file, const Catalog& catalog) {
  Syntax only_needs{.kind = file.kind};
  std::ranges::copy_if(file.children, std::back_inserter(only_needs.children),
                       [](const Syntax& field) { return field.name == "needs"; });
  Mistakes mistakes;
  Node root{.type = proto::Case::descriptor()};
  Binder(catalog, mistakes).BindFields(only_needs, root);
  for (const Node& need : root.All("needs")) CheckNeed(need, catalog, mistakes);
  mistakes.ThrowIfAny();
}

}  // namespace steelyard
