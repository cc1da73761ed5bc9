// Checks steelyard.rebind/1: new numbers must give what a fresh start with them gives.

#include <fmt/core.h>
#include <google/protobuf/descriptor.h>

#include "framework/checks/conformance.h"
#include "framework/study/case_draws.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

constexpr uint32_t kCheckedDraws = 4;

void ListRealNumbers(const Node& block, const std::string& path, std::vector<std::string>& paths) {
  for (const std::vector<Node>& group : block.groups) {
    for (size_t i = 0; i < group.size(); ++i) {
      const Node& child = group[i];
      const std::string own = (path.empty() ? "" : path + ".") + child.name +
                              (child.IsList() ? fmt::format("[{}]", i) : "");
      if (child.type != nullptr) {
        ListRealNumbers(child, own, paths);
      } else if (child.field->type() == google::protobuf::FieldDescriptor::TYPE_DOUBLE &&
                 std::isnormal(child.number) &&
                 (own.starts_with("model") || own.starts_with("criteria"))) {
        paths.push_back(own);
      }
    }
  }
}

// A plugin may take some fields and not others. So: none, all together, and each alone.
std::vector<std::vector<UncertainField>> TrialsOf(const Node& root, const Catalog& catalog,
                                                  std::mt19937& random) {
  constexpr size_t kMostFields = 30;
  std::vector<std::string> paths;
  ListRealNumbers(root, "", paths);
  std::ranges::shuffle(paths, random);
  paths.resize(std::min(paths.size(), kMostFields));

  Mistakes mistakes;
  Binder binder(catalog, mistakes);
  ItemsByName known;
  std::vector<std::vector<UncertainField>> trials(2);
  for (const std::string& path : paths) {
    for (const CaseNumber& number : FindNumbers(root, path, root.place, binder, known)) {
      const UncertainField field{number, uncertainty::Uniform(0.8 * number.value, number.value)};
      trials[1].push_back(field);
      trials.push_back({field});
    }
  }
  return trials;
}

// Returns the number of draws that both could solve.
size_t CompareDraws(const Study& study, CaseDraws& rebound, CaseDraws& afresh,
                    const std::string& changed) {
  ClipCounts clipped;
  const std::vector<double> got = rebound.Draw(0, 1, kCheckedDraws, clipped),
                            wanted = afresh.Draw(0, 1, kCheckedDraws, clipped);
  const uncertainty::RowLayout& layout = afresh.layout();
  size_t compared = 0;
  for (uint32_t draw = 0; draw < kCheckedDraws; ++draw) {
    const size_t row = draw * layout.width();
    if (wanted[row + layout.Counts()] == 0) continue;
    if (got[row + layout.Counts()] == 0) {
      throw Failure(fmt::format("it refuses new numbers for {}, but not a fresh start: {}", changed,
                                rebound.WhyRefused(draw)));
    }
    ++compared;
    for (size_t cell = 0; cell < layout.metrics * layout.designs; ++cell) {
      const double own = got[row + cell], fresh = wanted[row + cell];
      if (own == fresh || std::abs(own - fresh) <= 1e-9 * std::abs(fresh)) continue;
      const size_t metric = afresh.setup().plan.metrics[cell / layout.designs];
      throw Failure(fmt::format("with new numbers for {}, {} is {}, and {} after a fresh start",
                                changed, study.evaluator->metrics()[metric].name, own, fresh));
    }
  }
  return compared;
}

}  // namespace

std::string Conformance::SameWithNewNumbers() {
  const auto ability = plugin_.ability<sy_rebind>(SY_ABILITY_REBIND);
  if (ability.bind == nullptr && ability.list_decisions == nullptr) return "it takes none";

  DrawSetup setup{.plan = study_.evaluator->MakePlan(ReportedMetrics(study_)),
                  .design_count = std::min<size_t>(scenarios_.size(), 4),
                  .seed = study_.seed};
  for (const std::vector<uint32_t>& choices : std::span(scenarios_).first(setup.design_count))
    setup.choices.insert(setup.choices.end(), choices.begin(), choices.end());
  DrawSetup without = setup;
  without.may_rebind = false;

  size_t compared = 0;
  for (const std::vector<UncertainField>& fields : TrialsOf(study_.root, catalog_, random_)) {
    CaseDraws rebound(study_, fields, kCheckedDraws, setup);
    if (!rebound.Rebinds(plugin_)) continue;
    CaseDraws afresh(study_, fields, kCheckedDraws, without);
    compared +=
        CompareDraws(study_, rebound, afresh,
                     fields.size() == 1 ? fields[0].number.path
                                        : Counted(static_cast<double>(fields.size()), "field"));
  }
  return compared == 0 ? "it takes none in this case"
                       : Counted(static_cast<double>(compared), "draw") + ", against a fresh start";
}

}  // namespace steelyard
