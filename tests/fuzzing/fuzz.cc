// The parsers that the project wrote, under libFuzzer. STEELYARD_FUZZ names the target. Any input
// must be refused as bad input, or work: another exception ends the process, as a crash does.

#include <google/protobuf/text_format.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "framework/fit/fit_page.h"
#include "framework/output/exports.h"
#include "framework/output/result_file.h"
#include "framework/output/terminal.h"
#include "framework/study/provenance.h"
#include "framework/study/rank_table.h"
#include "framework/study/run_study.h"
#include "framework/study/stored_result.h"
#include "framework/support/parallel.h"
#include "framework/sweep/sweep.h"
#include "tests/built_plugins.h"
#include "tests/fuzzing/workbooks.h"

namespace steelyard {
namespace {

namespace fs = std::filesystem;

// The case around an input that is only a part of one.
constexpr std::string_view kSmallModel = R"(model { options {
    decisions { name: "d" options { label: "a" attributes { key: "x" value: 1 } }
                options { label: "b" attributes { key: "y" value: 3 } } }
    decisions { name: "e" options { label: "a" attributes { key: "x" value: -2 } }
                options { label: "b" attributes { key: "y" value: 0.5 } } options { label: "c" } } } }
    criteria { name: "limit" formula { expression: "y" } }
    criteria { formula { expression: "x" } }
    objectives { metric: "formula.value" direction: MINIMIZE }
    constraints { metric: "limit.value" min: 0.2 }
)";

// Ends work that is slow by right, such as a million draws.
class Impatience : public engine::Observer {
 public:
  bool ShouldStop() const noexcept override { return std::chrono::steady_clock::now() > end_; }

 private:
  std::chrono::steady_clock::time_point end_ =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
};

// A folder of its own, so that the files which an input names are not there.
struct Scratch {
  Scratch() {
    fs::create_directories(folder);
    LimitThreads(1);
  }
  ~Scratch() { fs::remove_all(folder); }

  fs::path folder = fs::temp_directory_path() / ("steelyard-fuzz-" + std::to_string(getpid()));
};

fs::path InScratch(std::string_view name) {
  static const Scratch scratch;
  return scratch.folder / name;
}

fs::path Saved(std::string_view bytes) {
  fs::path path = InScratch("input");
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

void Show(const Outcome& outcome) {
  TextPage page(false);
  PrintOutcome(outcome, 10, page);
}

void ShowAndWrite(const Outcome& outcome) {
  Show(outcome);
  for (const char* name : {"output.csv", "output.html"})
    WriteResultFile(outcome, InScratch(name), BuiltPlugins());
}

const Catalog& Plugins() {
  static const Catalog catalog(PluginSearchPath(BuiltPlugins(), {}));
  return catalog;
}

// Reads the case and evaluates its first design, unless that is slow by right.
void TryCase(const CaseSource& source) {
  RunControl control;
  const Study study(source, Plugins(), control);
  const Evaluator::Plan plan = study.evaluator->MakePlan(ReportedMetrics(study));
  if (plan.seconds_per_scenario > 0.01) return;
  control.StartTimeLimit(0.05);
  study.evaluator->Prepare(plan);
  std::vector<double> values;
  study.evaluator->Evaluate(plan, 1, std::vector<uint32_t>(study.space->size()).data(), 1, values);
}

CaseSource CaseOf(std::string text, std::vector<std::string> settings = {}) {
  return {InScratch("case"), std::move(settings), std::move(text)};
}

CaseSource SmallCase(std::vector<std::string> settings = {}) {
  return CaseOf(std::string(kSmallModel), std::move(settings));
}

void TryWholeRun(const CaseSource& source, const std::string& sweep_request = "") {
  Impatience impatience;
  RunControl control(&impatience);
  Study study(source, Plugins(), control);
  std::optional<Sweep> sweep;
  if (!sweep_request.empty())
    sweep.emplace(SweepOptions{sweep_request, 3}, study, source, Plugins(), &impatience);
  Outcome outcome = RunStudy(study, {.details = true, .most_draws = 60});
  if (sweep) sweep->Run(outcome.result);
  Show(outcome);
}

// With no case, so that event trees, cut sets and deviates are reached too.
void TryModelFile(const fs::path& path) {
  TryWholeRun({path, {"uncertain_samples=3"}});
  RunControl control;
  Study study({path}, Plugins(), control);
  Export::OfModel(InScratch("output.xml"), study)
      .Write(std::vector<uint32_t>(study.space->size()), 1, BuiltPlugins(), [] { return false; });
}

// The input is a checkpoint's message as text. It gets the hashes that would turn any change away.
// The optimizer's state is dropped: only the hash guards that.
void TryCheckpoint(const std::string& text) {
  const google::protobuf::LogSilencer silencer;
  proto::Checkpoint content;
  if (!google::protobuf::TextFormat::ParseFromString(text, &content)) return;
  content.mutable_snapshot()->clear_optimizer_state();
  RunControl control;
  Study study(SmallCase(), Plugins(), control);
  proto::Provenance versions;
  RecordPlugins(study, versions);
  *content.mutable_plugins() = versions.plugins();
  content.set_case_sha256(CaseHash(study));
  const std::string bytes = content.SerializeAsString();
  const fs::path path = Saved("steelyard checkpoint\n" + Sha256(bytes) + "\n" + bytes);
  Show(RunStudy(study, {.checkpoint = path}));
}

// The first line is the case, which names the rest as the file "input".
void TryCaseWithTable(const std::string& bytes) {
  const size_t end = std::min(bytes.find('\n'), bytes.size());
  Saved(std::string_view(bytes).substr(std::min(end + 1, bytes.size())));
  TryCase(CaseOf(bytes.substr(0, end)));
}

Outcome Ranked(const fs::path& path, const TableRankingOptions& options) {
  InputFiles files(path.parent_path(), std::make_shared<MessageLog>());
  return RankTable(path, options, files);
}

// As it stands, and with each flag that reads it in another way.
void TryTable(const fs::path& path) {
  std::vector<TableRankingOptions> ways(6, {.robustness = false});
  ways[1].table.transpose = true;
  ways[2].table.range = "B2:E9";
  ways[3].table.header_line = 0;
  ways[4].table.skipped_lines = {2};
  ways[4].table.missing = tables::Missing::kExclude;
  ways[5].table.uncertain = true;
  ways[5].draws.samples = 5;
  for (TableRankingOptions& options : ways) {
    options.table.maximize = {"*"};
    try {
      Show(Ranked(path, options));
    } catch (const InputError&) {
      continue;
    }
  }
}

// Each line is the name of a flag of `rank`, a space and its value.
void TryRankFlags(const std::string& lines) {
  TableRankingOptions options{.robustness = false};
  tables::DecisionTableOptions& table = options.table;
  table.maximize = {"*"};
  const std::map<std::string, std::vector<std::string>*> lists = {
      {"min", &table.minimize},  {"ignore", &table.ignore}, {"log", &table.log},
      {"target", &table.target}, {"bounds", &table.bounds}, {"require", &table.require},
      {"grades", &table.grades}};
  const std::map<std::string, std::string*> texts = {{"weights", &options.weights},
                                                     {"priorities", &options.priorities},
                                                     {"worth", &options.worth},
                                                     {"range", &table.range},
                                                     {"encoding", &table.encoding}};
  std::istringstream stream(lines);
  for (std::string flag, value; stream >> flag && std::getline(stream.ignore(), value);) {
    if (lists.contains(flag)) lists.at(flag)->push_back(value);
    if (texts.contains(flag)) *texts.at(flag) = value;
  }
  Show(Ranked(Saved("name,price,life,service\nA,5,2,good\nB,7,9,fair\nC,4,1,poor\n"), options));
}

void TryInput(std::string_view target, const std::string& bytes) {
  const fs::path path = Saved(bytes);
  if (target == "table") {
    TryTable(path);
  } else if (target == "xlsx") {
    TryTable(SavedAsXlsx(bytes, path));
  } else if (target == "ods") {
    TryTable(SavedAsOds(bytes, path));
  } else if (target == "rank_flags") {
    TryRankFlags(bytes);
  } else if (target == "case_table") {
    TryCaseWithTable(bytes);
  } else if (target == "records") {
    InputFiles files(path.parent_path(), std::make_shared<MessageLog>());
    fit::FitPage(fit::FitTable({path}, Plugins(), files));
  } else if (target == "galileo" || target == "open_psa" || target == "storm_json") {
    TryCase(CaseOf(R"(model { fault_tree { files: "input" mission_time: 1 } }
        criteria { fault_tree { histories: 100 state_limit: 2000 node_limit: 20000 } })"));
  } else if (target == "parameters") {
    TryCase(CaseOf(R"(model { fault_tree { files: "input" mission_time: 1
        parameters { key: "x" value: 0.5 } } }
        criteria { fault_tree { histories: 100 state_limit: 2000 node_limit: 20000 } })"));
  } else if (target == "model_file") {
    TryModelFile(path);
  } else if (target == "setting") {
    TryCase(SmallCase({bytes}));
  } else if (target == "formula") {
    for (const std::string optimizer : {"optimizer={branch_and_bound {}}", "optimizer={milp {}}"})
      TryWholeRun(SmallCase({"criteria[formula].formula.expression=" + bytes, optimizer}));
  } else if (target == "uncertain") {
    TryWholeRun(CaseOf(std::string(kSmallModel) + bytes));
  } else if (target == "sweep") {
    TryWholeRun(SmallCase(), bytes);
  } else if (target == "checkpoint") {
    TryCheckpoint(bytes);
  } else if (target == "result") {
    ShowAndWrite(ReadResult(path));
  } else if (target == "case") {
    TryCase({path});
  } else {
    throw Failure("set STEELYARD_FUZZ to the name of a folder in tests/fuzzing/seeds");
  }
}

}  // namespace
}  // namespace steelyard

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    steelyard::TryInput(steelyard::TextOrEmpty(std::getenv("STEELYARD_FUZZ")),
                        {reinterpret_cast<const char*>(data), size});
  } catch (const steelyard::InputError&) {
    return 0;
  } catch (const steelyard::Cancelled&) {
    return 0;
  } catch (const steelyard::Failure& failure) {
    // This is how a formula such as sqrt(-1) is meant to end.
    if (!std::string_view(failure.what()).starts_with("criterion formula returned NaN")) throw;
  }
  return 0;
}
