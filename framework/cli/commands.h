// Each command takes its parsed arguments and returns the exit status.
#ifndef STEELYARD_FRAMEWORK_CLI_COMMANDS_H_
#define STEELYARD_FRAMEWORK_CLI_COMMANDS_H_

#include "framework/cli/delivery.h"
#include "framework/study/rank_table.h"
#include "framework/study/run_study.h"

namespace steelyard {

struct CaseArguments {
  std::vector<std::string> plugin_path;
  std::vector<std::string> settings;
};

struct RunArguments : CaseArguments {
  std::string path;
  std::optional<uint64_t> seed;
  std::optional<bool> robustness;
  RunOptions options;
  Delivery delivery;
};

struct RankArguments {
  std::string path;
  TableRankingOptions options;
  Delivery delivery;
};

int RunCommand(RunArguments arguments);
int RankCommand(RankArguments arguments);
int CheckCommand(const std::vector<std::string>& paths, const CaseArguments& arguments);
int PluginsCommand(const std::string& name, const std::vector<std::string>& plugin_path);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CLI_COMMANDS_H_
