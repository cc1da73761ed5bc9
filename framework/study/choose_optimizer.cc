#include <fmt/core.h>

#include "framework/study/case_resolution.h"

namespace steelyard {
namespace {

// Null if none offers itself. Names break ties.
const Plugin* MostSuitable(const Catalog& catalog, const SearchProblem& problem) {
  const Plugin* best = nullptr;
  double highest = 0;
  for (const Plugin* plugin : catalog.WithRole(Role::kOptimizer)) {
    const auto suitability = plugin->functions<sy_optimizer>().suitability;
    const PluginCall call = plugin->Call();
    const double own = suitability != nullptr ? suitability(&problem.abi()) : 0;
    if (own > highest) {
      best = plugin;
      highest = own;
    }
  }
  return best;
}

}  // namespace

void ChooseOptimizer(Study& study, const Catalog& catalog, const std::string& picked_before,
                     Mistakes& mistakes) {
  const Node* named = study.root.Find("optimizer");
  // A baseline alone is no list of candidates: it asks what would be better.
  const bool lists_only_baseline =
      study.baseline && study.scenarios.size() == 1 && !study.goals.objectives.empty();
  if (named == nullptr && !study.scenarios.empty() && !lists_only_baseline) return;
  if (study.space->size() == 0) {
    if (study.scenarios.empty()) study.scenarios.push_back({"design-1", {}});
    return;
  }
  if (study.goals.objectives.empty()) {
    return mistakes.Add(study.root.PlaceOf("optimizer"),
                        "a search needs objectives; give some, or list scenarios");
  }
  study.problem = std::make_unique<SearchProblem>(*study.space, *study.evaluator, study.goals);
  // Only on demand, as it opens every optimizer's library.
  const auto pick = [&] {
    const Plugin* earlier =
        picked_before.empty() ? nullptr : catalog.Find(Role::kOptimizer, picked_before);
    return earlier != nullptr ? earlier : MostSuitable(catalog, *study.problem);
  };
  if (named == nullptr) {
    const Plugin* suitable = pick();
    if (suitable == nullptr)
      return mistakes.Add(study.root.place, "no optimizer offers itself for this case; name one");
    study.picked_optimizer = Node{.name = suitable->name(),
                                  .place = study.root.place,
                                  .type = suitable->config_type(),
                                  .plugin = suitable};
  }
  const Node& settings = named != nullptr ? *named->Settings() : *study.picked_optimizer;
  study.optimizer =
      std::make_unique<PluginContext>(settings, settings.plugin->Title(), study.environment());
  if (named == nullptr) study.optimizer->MarkAsNotInCase();
  if (SearchSession::Accepts(*study.optimizer, *study.problem, mistakes)) return;
  if (const Plugin* suitable = pick(); suitable != nullptr && suitable != settings.plugin)
    mistakes.Add(settings.place, fmt::format("the optimizer {} fits this case", suitable->name()));
}

}  // namespace steelyard
