#include "framework/study/study.h"

#include "framework/cases/case_reader.h"
#include "framework/study/case_resolution.h"

namespace steelyard {

Study::Study(const std::filesystem::path& path, const std::vector<std::string>& settings,
             const Catalog& catalog, RunControl& run_control)
    : files(path.parent_path()), control(run_control) {
  Mistakes mistakes;
  root = ReadCase(path, settings, catalog, files, mistakes);
  seed = static_cast<uint64_t>(root.Number("seed").value_or(1));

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
  ChooseOptimizer(*this, catalog, mistakes);
  mistakes.ThrowIfAny();
}

Remarks Study::CollectRemarks() const {
  Remarks remarks;
  model->AppendRemarks(remarks);
  for (const auto& criterion : evaluator->criteria()) criterion->context().AppendRemarks(remarks);
  if (optimizer) optimizer->AppendRemarks(remarks);
  return remarks;
}

}  // namespace steelyard
