#include "framework/python/calls/calls.h"

#include <google/protobuf/util/json_util.h>

#include "framework/engine/internals.h"
#include "framework/fit/fit_file.h"
#include "framework/fit/fit_text.h"
#include "framework/output/json.h"
#include "framework/output/result_file.h"
#include "framework/output/terminal.h"
#include "framework/study/details_step.h"
#include "framework/study/rank_table.h"
#include "framework/study/run_study.h"
#include "framework/support/parallel.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard::python {

namespace fs = std::filesystem;
using engine::Internals;

struct LoadedPlugins::State {
  engine::Plugins plugins;
};

struct Session::State : engine::Observer {
  void OnWarning(std::string_view text) noexcept override { early_warnings.emplace_back(text); }
  bool ShouldStop() const noexcept override { return stopped; }

  std::atomic<bool> stopped = false;
  // They may explain why the case is refused.
  Texts early_warnings;
  fs::path library_folder;
  std::unique_ptr<engine::Study> study;
  size_t metric_count = 0;
  Evaluator::Plan plan;
};

namespace {

class Ranked : public Answer {
 public:
  // `source` is given if the outcome still lacks its details.
  Ranked(Outcome outcome, std::vector<fs::path> inputs, fs::path library_folder,
         std::shared_ptr<Session::State> source = nullptr)
      : outcome_(std::move(outcome)),
        inputs_(std::move(inputs)),
        library_folder_(std::move(library_folder)),
        source_(std::move(source)),
        always_detailed_(source_ == nullptr) {}

  std::string Json(bool with_details) override {
    const std::lock_guard lock(mutex_);
    std::string json;
    WriteJson(OutcomeWith(with_details), [&](std::string_view bytes) { json += bytes; });
    return json;
  }

  std::string Text(size_t top) override {
    const std::lock_guard lock(mutex_);
    TextPage page(false);
    PrintOutcome(OutcomeWith(false), top, page);
    return page.text();
  }

  Texts Warnings() const override {
    return {outcome_.result.warnings().begin(), outcome_.result.warnings().end()};
  }

  void Save(const std::string& path) override {
    const std::lock_guard lock(mutex_);
    CheckResultFile(path, inputs_);
    const bool is_report = FormatOf(path) == ".html" || FormatOf(path) == ".xlsx";
    WriteResultFile(OutcomeWith(is_report), path, library_folder_);
  }

 private:
  const Outcome& OutcomeWith(bool details) {
    if (always_detailed_) return outcome_;
    if (details && source_) {
      details_ = ScenarioDetails(Internals::Of(*source_->study), outcome_);
      source_.reset();
    }
    outcome_.details.clear();
    if (details) outcome_.details = details_;
    return outcome_;
  }

  std::mutex mutex_;
  Outcome outcome_;
  std::vector<fs::path> inputs_;
  fs::path library_folder_;
  std::shared_ptr<Session::State> source_;
  bool always_detailed_;
  decltype(Outcome::details) details_;
};

class Fitted : public Answer {
 public:
  Fitted(fit::FitOutcome outcome, fs::path table)
      : outcome_(std::move(outcome)), table_(std::move(table)) {}

  std::string Json(bool /*with_details*/) override {
    std::string json;
    WriteCompactJson(outcome_.result, [&](std::string_view bytes) { json += bytes; });
    return json;
  }

  std::string Text(size_t top) override {
    TextPage page(false);
    fit::PrintFits(outcome_, top, page);
    return page.text();
  }

  Texts Warnings() const override {
    return {outcome_.result.warnings().begin(), outcome_.result.warnings().end()};
  }

  void Save(const std::string& path) override {
    fit::CheckFitFile(path, table_);
    fit::WriteFitFile(outcome_, path);
  }

 private:
  fit::FitOutcome outcome_;
  fs::path table_;
};

template <class Value>
std::optional<Value> Given(const std::map<std::string, Value>& options, const char* name) {
  const auto found = options.find(name);
  return found != options.end() ? std::optional(found->second) : std::nullopt;
}

// The value from `first` to `last` that the option names, if it is given.
template <class Enum>
std::optional<Enum> Chosen(const TableRequest& request, const char* option, Enum first, Enum last) {
  const std::optional<std::string> word = Given(request.words, option);
  if (!word) return std::nullopt;
  using fit::NameOf;
  Texts known;
  for (int i = static_cast<int>(first); i <= static_cast<int>(last); ++i) {
    if (known.emplace_back(NameOf(static_cast<Enum>(i))) == AsciiLower(*word))
      return static_cast<Enum>(i);
  }
  throw InputError(UnknownName(option, *word, known));
}

TableRankingOptions FlagsOf(const TableRequest& request) {
  proto::Result flags;
  const auto status = google::protobuf::util::JsonStringToMessage(request.flags, &flags);
  if (!status.ok()) throw InputError("an option has the wrong type: " + status.ToString());
  return OptionsOf(flags, {});
}

}  // namespace

LoadedPlugins::LoadedPlugins(const std::string& library_folder, const Texts& plugin_path,
                             const std::vector<uintptr_t>& entries)
    : state_(std::make_shared<State>(
          State{engine::Plugins({.plugin_path = {plugin_path.begin(), plugin_path.end()},
                                 .library_folder = library_folder})})) {
  for (const uintptr_t address : entries)
    Internals::CatalogToAddTo(state_->plugins).Add(*std::bit_cast<const sy_plugin*>(address));
}

Session::Session() : state_(std::make_shared<State>()) {}

void Session::Open(const LoadedPlugins& plugins, const Texts& paths,
                   const std::optional<std::string>& text, const Texts& settings,
                   std::optional<double> mission_time) {
  const engine::Case source{.path = paths.at(0),
                            .text = text,
                            .settings = settings,
                            .more_paths = {paths.begin() + 1, paths.end()},
                            .mission_time = mission_time};
  state_->library_folder = Internals::FolderOf(plugins.state().plugins);
  state_->study = std::make_unique<engine::Study>(plugins.state().plugins, source, state_.get());
}

void Session::SetStopped(bool stopped) { state_->stopped = stopped; }

Texts Session::Warnings() const {
  return state_->study ? state_->study->Warnings() : state_->early_warnings;
}

std::shared_ptr<Answer> Session::Run(size_t threads, std::optional<double> time_limit, bool details,
                                     const std::string& checkpoint) {
  engine::Result result = state_->study->Run(
      {.threads = threads, .time_limit = time_limit, .details = details, .checkpoint = checkpoint});
  std::vector<fs::path> inputs = state_->study->Inputs();
  if (!checkpoint.empty()) inputs.push_back(fs::absolute(checkpoint));
  return std::make_shared<Ranked>(std::move(Internals::Of(result)), std::move(inputs),
                                  state_->library_folder, details ? nullptr : state_);
}

std::vector<std::pair<std::string, Texts>> Session::Decisions() const {
  std::vector<std::pair<std::string, Texts>> decisions;
  for (const auto& decision : Internals::Of(*state_->study).space->decisions())
    decisions.emplace_back(decision.name, decision.labels);
  return decisions;
}

Texts Session::Prepare(size_t threads) {
  const Study& study = Internals::Of(*state_->study);
  const std::vector<size_t> reported = ReportedMetrics(study);
  state_->metric_count = reported.size();
  state_->plan = study.evaluator->MakePlan(reported);
  WithThreads(threads, [&] { study.evaluator->Prepare(state_->plan); });
  Texts names;
  names.reserve(reported.size());
  for (const size_t metric : reported) names.push_back(study.evaluator->metrics()[metric].name);
  return names;
}

std::string Session::Evaluate(const std::string& choices, size_t count, size_t threads) const {
  const Study& study = Internals::Of(*state_->study);
  const Evaluator::Plan& plan = state_->plan;
  std::vector<uint32_t> options(count * study.space->size());
  choices.copy(reinterpret_cast<char*>(options.data()), options.size() * sizeof(uint32_t));
  std::vector<double> values;
  WithThreads(threads,
              [&] { study.evaluator->Evaluate(plan, count, options.data(), study.seed, values); });

  values.resize(state_->metric_count * count);
  values.resize(values.size() + count);
  const std::span<double> feasible = std::span(values).last(count);
  std::vector<size_t> slots(study.evaluator->metrics().size());
  for (size_t slot = 0; slot < plan.metrics.size(); ++slot) slots[plan.metrics[slot]] = slot;
  for (size_t row = 0; row < count; ++row) {
    const auto value_of = [&](size_t metric) { return values[slots[metric] * count + row]; };
    feasible[row] = study.goals.MeetsAllLimits(value_of) ? 1 : 0;
  }
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
}

std::shared_ptr<Answer> Rank(const LoadedPlugins& plugins, const TableRequest& request) {
  using ranking::Method, ranking::Normalization;
  TableRankingOptions options = FlagsOf(request);
  options.content = request.content;
  options.method = Chosen(request, "method", Method::kWeightedSum, Method::kNetWorth)
                       .value_or(Method::kWeightedSum);
  options.normalization =
      Chosen(request, "normalization", Normalization::kMinmax, Normalization::kVector)
          .value_or(Normalization::kDefault);
  options.vikor_v = Given(request.numbers, "vikor_v");
  options.robustness.reset();
  if (const auto robustness = Given(request.numbers, "robustness"))
    options.robustness = *robustness != 0;

  const fs::path path = request.path;
  InputFiles files(path.parent_path(), std::make_shared<MessageLog>(nullptr));
  Outcome outcome = RankTable(path, options, files);
  std::vector<fs::path> inputs = files.Paths();
  inputs.push_back(fs::absolute(path));
  return std::make_shared<Ranked>(std::move(outcome), std::move(inputs),
                                  Internals::FolderOf(plugins.state().plugins));
}

std::shared_ptr<Answer> Fit(const LoadedPlugins& plugins, const TableRequest& request) {
  using lives::Distribution, lives::Intervals;
  const auto word = [&](const char* name) { return Given(request.words, name).value_or(""); };
  fit::FitRequest fitting{.path = request.path,
                          .table = {FlagsOf(request).table, word("time"), word("status"),
                                    word("group"), word("time_unit")},
                          .case_unit = word("case_unit"),
                          .content = request.content};
  fitting.fit.distribution =
      Chosen(request, "distribution", Distribution::kExponential, Distribution::kLognormal);
  fitting.fit.shape = Given(request.numbers, "shape");
  fitting.fit.confidence = request.numbers.at("confidence");
  if (word("intervals") == "fisher") fitting.fit.intervals = Intervals::kFisher;

  const fs::path path = request.path;
  InputFiles files(path.parent_path(), std::make_shared<MessageLog>(nullptr));
  return std::make_shared<Fitted>(
      fit::FitTable(fitting, Internals::CatalogOf(plugins.state().plugins), files),
      fs::absolute(path));
}

}  // namespace steelyard::python
