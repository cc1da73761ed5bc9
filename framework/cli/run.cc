#include "framework/cli/commands.h"

namespace steelyard {

int RunCommand(RunArguments arguments) {
  const Catalog catalog = LoadPlugins(arguments.plugin_path);
  // As settings, so that the case in the result has them.
  if (arguments.seed) arguments.settings.push_back("seed=" + std::to_string(*arguments.seed));
  if (arguments.robustness) {
    arguments.settings.emplace_back(*arguments.robustness ? "ranking.robustness=ON"
                                                          : "ranking.robustness=OFF");
  }
  RunControl control;
  Study study(arguments.path, arguments.settings, catalog, control);
  arguments.delivery.Check(study.files.Paths());
  CatchInterrupts();
  const Outcome outcome = RunStudy(study, arguments.options);
  control.ClearProgress();
  arguments.delivery.Deliver(outcome);
  if (WasInterrupted()) return kInterrupted;
  const proto::Search::Status status = outcome.result.search().status();
  const bool feasible = status != proto::Search::INFEASIBLE &&
                        status != proto::Search::NONE_FOUND &&
                        std::ranges::find(outcome.feasible, true) != outcome.feasible.end();
  if (!feasible) PrintMessage("no feasible scenario");
  return feasible ? kSuccess : kInfeasible;
}

}  // namespace steelyard
