#include "framework/study/study.h"

#include "framework/cases/rules.h"
#include "framework/study/case_resolution.h"
#include "framework/study/model_files.h"

namespace steelyard {
namespace {

// A plugin may ask for a file at any time, but the case's identity must cover it from the start.
void ReadNamedFiles(const Node& message, InputFiles& files) {
  for (const std::vector<Node>& group : message.groups) {
    for (const Node& child : group) {
      if (child.type != nullptr)
        ReadNamedFiles(child, files);
      else if (IsFileField(child.field) && !child.text.empty())
        files.Read(child.FilePath(), child.place);
    }
  }
}

}  // namespace

Study::Study(const CaseSource& source, const Catalog& catalog, RunControl& run_control)
    : files(source.path.parent_path(), run_control.log()), control(run_control) {
  Mistakes mistakes;
  root = ReadCaseOrModelFiles(source, catalog, files, control, mistakes);
  seed = static_cast<uint64_t>(root.Number("seed").value_or(1));
  uncertain = ReadUncertainData(root, catalog, mistakes);

  if (const Node* entry = root.Find("model"); entry != nullptr && entry->Usable()) {
    model = std::make_unique<PluginContext>(*entry->Settings(), entry->Settings()->plugin->Title(),
                                            environment());
    space = DecisionSpace::List(*model, mistakes);
  }
  if (space) evaluator = std::make_unique<Evaluator>(*space, control);

  MetricResolver metrics(*this, mistakes);
  CreateCriteria(*this, metrics, mistakes);
  ResolveGoals(*this, metrics, mistakes);
  if (space) ResolveScenarios(*this, mistakes);
  ResolveRanking(*this, mistakes);
  mistakes.ThrowIfAny();
  ReadNamedFiles(root, files);
  ChooseOptimizer(*this, catalog, source.picked_before, mistakes);
  ShareGoals(*this, mistakes);
  mistakes.ThrowIfAny();
}

std::vector<const Plugin*> Study::Plugins() const {
  std::vector<const Plugin*> plugins = {&model->plugin()};
  for (const auto& criterion : evaluator->criteria()) {
    const Plugin* plugin = &criterion->context().plugin();
    if (std::ranges::count(plugins, plugin) == 0) plugins.push_back(plugin);
  }
  if (optimizer) plugins.push_back(&optimizer->plugin());
  return plugins;
}

Remarks Study::CollectRemarks() const {
  Remarks remarks{.warnings = control.log()->warnings(), .notes = control.log()->notes()};
  model->AppendRemarks(remarks);
  for (const auto& criterion : evaluator->criteria()) criterion->context().AppendRemarks(remarks);
  if (optimizer) optimizer->AppendRemarks(remarks);
  return remarks;
}

}  // namespace steelyard
