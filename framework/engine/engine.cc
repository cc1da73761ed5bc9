#include "steelyard/engine.h"

#include <boost/dll/runtime_symbol_info.hpp>
#include <cmath>

#include "framework/engine/internals.h"
#include "framework/output/json.h"
#include "framework/output/result_file.h"
#include "framework/study/run_study.h"
#include "framework/support/output_file.h"
#include "framework/support/parallel.h"
#include "framework/sweep/sweep.h"

namespace steelyard::engine {
namespace {

namespace fs = std::filesystem;

fs::path LibraryFolderOf(const PluginOptions& options) {
  if (!options.library_folder.empty()) return fs::absolute(options.library_folder);
  return fs::canonical(boost::dll::this_line_location()).parent_path() / "steelyard";
}

CaseSource SourceOf(const Case& source) {
  if (source.text && source.text->size() > kLargestText)
    throw InputError("the case is larger than the limit of " + std::to_string(kLargestText >> 20) +
                     " MiB");
  const bool nameless = source.text && source.path.empty();
  return {.path = nameless ? "case" : source.path,
          .settings = source.settings,
          .text = source.text,
          .more_paths = source.more_paths,
          .mission_time = source.mission_time};
}

}  // namespace

struct Plugins::State {
  explicit State(const PluginOptions& options)
      : library_folder(LibraryFolderOf(options)),
        catalog(PluginSearchPath(library_folder,
                                 {options.plugin_path.begin(), options.plugin_path.end()}),
                library_folder, Catalog::Opening::kWhenNeeded) {}

  fs::path library_folder;
  Catalog catalog;
};

Plugins::Plugins(const PluginOptions& options) : state_(std::make_shared<State>(options)) {}

std::vector<std::string> Plugins::Warnings() const {
  state_->catalog.OpenAll();
  return state_->catalog.warnings();
}

struct Result::State {
  Outcome outcome;
  std::vector<fs::path> inputs;
  fs::path library_folder;
};

Result::Result(std::shared_ptr<State> state) : state_(std::move(state)) {}

proto::Result Result::Message() const {
  const Outcome& outcome = state_->outcome;
  proto::Result message = outcome.result;
  for (const uint32_t row : outcome.order) *message.add_scenarios() = outcome.ScenarioMessage(row);
  return message;
}

std::string Result::Json() const {
  std::string json;
  WriteJson(state_->outcome, [&](std::string_view bytes) { json += bytes; });
  return json;
}

bool Result::HasFeasibleScenario() const {
  const Outcome& outcome = state_->outcome;
  if (std::ranges::any_of(outcome.result.sweep(), &proto::SweepPoint::feasible)) return true;
  const proto::Search::Status status = outcome.result.search().status();
  if (status == proto::Search::INFEASIBLE || status == proto::Search::NONE_FOUND) return false;
  return std::ranges::find(outcome.feasible, true) != outcome.feasible.end();
}

void Result::Save(const fs::path& path) const {
  CheckResultFile(path, state_->inputs);
  WriteResultFile(state_->outcome, path, state_->library_folder);
}

struct Study::State {
  State(Plugins used, const Case& given, Observer* watcher)
      : plugins(std::move(used)), control(watcher), observer(watcher) {
    PassOnSkippedLibraries();
    source = SourceOf(given);
    try {
      study = std::make_unique<steelyard::Study>(source, Internals::CatalogOf(plugins), control);
    } catch (...) {
      // A skipped plugin may be why the case is refused.
      PassOnSkippedLibraries();
      throw;
    }
    PassOnSkippedLibraries();
  }

  // Reading a case opens more of them. The log drops what it has been told before.
  void PassOnSkippedLibraries() {
    for (const std::string& warning : Internals::CatalogOf(plugins).warnings())
      control.log()->Warn(warning);
  }

  // The study refers to these two, so they must outlive it.
  Plugins plugins;
  RunControl control;
  // A sweep reads the case again for each value.
  Observer* observer;
  CaseSource source;
  std::unique_ptr<steelyard::Study> study;
  bool has_run = false;
};

Study::Study(const Plugins& plugins, const Case& source, Observer* observer)
    : state_(std::make_unique<State>(plugins, source, observer)) {}
Study::Study(Study&& other) noexcept = default;
Study& Study::operator=(Study&& other) noexcept = default;
Study::~Study() = default;

std::vector<fs::path> Study::Inputs() const { return state_->study->files.Paths(); }

std::vector<std::string> Study::Warnings() const {
  return state_->study->CollectRemarks().warnings;
}

Result Study::Run(const RunOptions& options) {
  if (options.time_limit && (*options.time_limit < 0 || std::isnan(*options.time_limit)))
    throw InputError("the time limit must be 0 seconds or more");
  if (!options.sweep.empty() && !options.checkpoint.empty()) {
    throw InputError(
        "--sweep cannot be used with --checkpoint, which keeps one search; run each value with "
        "--set and a checkpoint of its own");
  }
  if (!options.checkpoint.empty()) CheckOutput(options.checkpoint, Inputs());
  if (std::exchange(state_->has_run, true))
    throw std::logic_error("a study runs once; make another to run its case again");

  auto result = std::make_shared<Result::State>();
  WithThreads(options.threads, [&] {
    std::optional<Sweep> sweep;
    if (!options.sweep.empty()) {
      sweep.emplace(SweepOptions{options.sweep, options.sweep_refine, options.time_limit},
                    *state_->study, state_->source, Internals::CatalogOf(state_->plugins),
                    state_->observer);
    }
    result->outcome = RunStudy(*state_->study, {.details = options.details,
                                                .time_limit = options.time_limit,
                                                .checkpoint = options.checkpoint});
    if (sweep) sweep->Run(result->outcome.result);
  });
  result->inputs = Inputs();
  if (!options.checkpoint.empty()) result->inputs.push_back(fs::absolute(options.checkpoint));
  result->library_folder = Internals::FolderOf(state_->plugins);
  return Result(std::move(result));
}

steelyard::Study& Internals::Of(Study& study) { return *study.state_->study; }
Outcome& Internals::Of(Result& result) { return result.state_->outcome; }
Catalog& Internals::CatalogToAddTo(Plugins& plugins) {
  return std::const_pointer_cast<Plugins::State>(plugins.state_)->catalog;
}
const Catalog& Internals::CatalogOf(const Plugins& plugins) { return plugins.state_->catalog; }
const fs::path& Internals::FolderOf(const Plugins& plugins) {
  return plugins.state_->library_folder;
}

}  // namespace steelyard::engine
