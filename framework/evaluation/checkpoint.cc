#include "framework/evaluation/checkpoint.h"

#include <fmt/core.h>

#include "framework/evaluation/stored_remarks.h"
#include "framework/support/output_file.h"
#include "steelyard/abi/journal.h"

namespace steelyard {
namespace {

using Design = proto::Checkpoint::Design;

constexpr std::string_view kFirstLine = "steelyard checkpoint\n";
constexpr size_t kHashLine = 65;
// Cheaper scenarios are evaluated again rather than stored.
constexpr double kLeastSecondsToStore = 2e-5;
constexpr int kMostStoredNumbers = 20'000'000;
constexpr auto kLeastInterval = std::chrono::milliseconds(500);

void Fill(const std::vector<uint32_t>& choices, double value, Design& design) {
  design.mutable_choices()->Add(choices.begin(), choices.end());
  design.set_value(value);
}

std::vector<uint32_t> ChoicesOf(const Design& design) {
  return {design.choices().begin(), design.choices().end()};
}

std::string KeyOf(const uint32_t* choices, size_t count) {
  return {reinterpret_cast<const char*>(choices), count * sizeof(uint32_t)};
}

InputError UnusableCheckpoint(const std::filesystem::path& path, const char* why) {
  return InputError(
      fmt::format("--checkpoint: {} {}; name another file, or remove it", path.string(), why));
}

// The hash shows that a file is whole, but not that Steelyard wrote it.
bool FitsTheCase(const proto::Checkpoint& content, const Evaluator& evaluator) {
  const auto is_design = [&](const Design& design) {
    return std::ranges::equal(design.choices(), evaluator.space().decisions(),
                              [](uint32_t option, const DecisionSpace::Decision& decision) {
                                return option < decision.labels.size();
                              });
  };
  const proto::Checkpoint::Snapshot& snapshot = content.snapshot();
  return content.remarks().size() <= std::ssize(evaluator.criteria()) &&
         std::ranges::all_of(snapshot.kept(), is_design) &&
         std::ranges::all_of(snapshot.finalists(), is_design) &&
         (!snapshot.has_nearest() || is_design(snapshot.nearest()));
}

// Journals are only as good as their checkpoint, so a fresh one starts without any.
void OpenJournals(const std::filesystem::path& checkpoint, bool fresh, const Evaluator& evaluator) {
  for (const auto& criterion : evaluator.criteria()) {
    PluginContext& context = criterion->context();
    const auto journal = context.plugin().ability<sy_journal>(SY_ABILITY_JOURNAL);
    if (journal.open == nullptr) continue;
    const std::string path = fmt::format("{}.{}.journal", checkpoint.string(), criterion->name());
    if (fresh) std::filesystem::remove(path);
    context.Check(
        context.Call(journal.open, const_cast<void*>(criterion->instance()), path.c_str()),
        " while opening " + path);
  }
}

}  // namespace

Checkpoint::Checkpoint(std::filesystem::path path, uint32_t format, const std::string& case_hash,
                       const proto::Provenance& versions, const Evaluator& evaluator,
                       MessageLog& log)
    : path_(std::move(path)), evaluator_(evaluator), log_(log) {
  std::error_code missing;
  if (const uintmax_t size = std::filesystem::file_size(path_, missing); !missing && size > 0) {
    Read(format, case_hash);
    const auto serialized = [](const proto::Provenance::Plugin& plugin) {
      return plugin.SerializeAsString();
    };
    if (std::ranges::equal(content_.plugins(), versions.plugins(), {}, serialized, serialized)) {
      if (!FitsTheCase(content_, evaluator)) throw UnusableCheckpoint(path_, "is damaged");
      log_.Notice("going on from " + path_.string());
      AdoptRemarks(content_.remarks(), evaluator);
    } else {
      // No warning: the result is the same as without a checkpoint.
      log_.Notice(path_.string() +
                  " comes from other versions of the plugins, so the search starts afresh");
      content_.Clear();
    }
  }
  OpenJournals(path_, content_.case_sha256().empty(), evaluator);
  content_.set_format(format);
  content_.set_case_sha256(case_hash);
  *content_.mutable_plugins() = versions.plugins();
  Write();
  next_snapshot_ = next_write_;
}

void Checkpoint::Read(uint32_t format, const std::string& case_hash) {
  const std::string bytes = ReadFile(path_);
  if (!bytes.starts_with(kFirstLine)) throw UnusableCheckpoint(path_, "is no checkpoint");
  const std::string rest = bytes.substr(std::min(bytes.size(), kFirstLine.size() + kHashLine));
  if (bytes.substr(kFirstLine.size(), kHashLine) != Sha256(rest) + "\n" ||
      !content_.ParseFromString(rest))
    throw UnusableCheckpoint(path_, "is damaged");
  if (content_.format() > format) throw UnusableCheckpoint(path_, "comes from a newer Steelyard");
  if (content_.case_sha256() != case_hash)
    throw UnusableCheckpoint(path_, "belongs to another case, or to other data or another seed");
}

std::vector<double> Checkpoint::Restore(SearchFindings& findings) const {
  const proto::Checkpoint::Snapshot& snapshot = content_.snapshot();
  findings.evaluations = snapshot.evaluations();
  findings.noisy = snapshot.noisy();
  if (snapshot.has_best()) findings.best_objective = snapshot.best();
  for (const Design& design : snapshot.kept()) findings.kept.push_back(ChoicesOf(design));
  for (const Design& design : snapshot.finalists())
    findings.finalists[design.value()] = ChoicesOf(design);
  if (snapshot.has_nearest()) {
    findings.nearest = ChoicesOf(snapshot.nearest());
    findings.least_violation = snapshot.nearest().value();
  }
  return {snapshot.optimizer_state().begin(), snapshot.optimizer_state().end()};
}

void Checkpoint::TakeSnapshot(std::span<const double> state, const SearchFindings& findings) {
  proto::Checkpoint::Snapshot& snapshot = *content_.mutable_snapshot();
  snapshot.Clear();
  snapshot.mutable_optimizer_state()->Add(state.begin(), state.end());
  snapshot.set_evaluations(findings.evaluations);
  snapshot.set_noisy(findings.noisy);
  snapshot.set_best(findings.best_objective);
  for (const std::vector<uint32_t>& choices : findings.kept) Fill(choices, 0, *snapshot.add_kept());
  for (const auto& [value, choices] : findings.finalists)
    Fill(choices, value, *snapshot.add_finalists());
  if (findings.nearest)
    Fill(*findings.nearest, findings.least_violation, *snapshot.mutable_nearest());
  ForgetValues();
  Write();
  next_snapshot_ = next_write_;
}

void Checkpoint::ForgetValues() {
  content_.clear_choices();
  content_.clear_values();
  rows_.reset();
}

void Checkpoint::IndexValues(const Evaluator::Plan& plan) {
  std::vector<std::string> names;
  names.reserve(plan.metrics.size());
  for (const size_t metric : plan.metrics) names.push_back(evaluator_.metrics()[metric].name);
  const size_t width = evaluator_.decision_count(), count = content_.values().size() / names.size();
  if (!std::ranges::equal(names, content_.metrics()) ||
      count * width != static_cast<size_t>(content_.choices().size()))
    ForgetValues();
  content_.mutable_metrics()->Assign(names.begin(), names.end());
  rows_.emplace();
  for (size_t row = 0; row * width < static_cast<size_t>(content_.choices().size()); ++row)
    rows_->emplace(KeyOf(content_.choices().data() + row * width, width), row);
}

void Checkpoint::Evaluate(const Evaluator::Plan& plan, size_t count, const uint32_t* choices,
                          uint64_t seed, std::vector<double>& values) {
  if (plan.seconds_per_scenario < kLeastSecondsToStore)
    return evaluator_.Evaluate(plan, count, choices, seed, values);
  if (!rows_) IndexValues(plan);
  const size_t width = evaluator_.decision_count(), slots = plan.metrics.size();
  values.resize(count * slots);
  std::vector<size_t> unknown;
  std::vector<uint32_t> their_choices;
  for (size_t row = 0; row < count; ++row) {
    if (const auto known = rows_->find(KeyOf(choices + row * width, width));
        known != rows_->end()) {
      for (size_t slot = 0; slot < slots; ++slot)
        values[slot * count + row] = content_.values().data()[known->second * slots + slot];
    } else {
      unknown.push_back(row);
      their_choices.insert(their_choices.end(), choices + row * width, choices + (row + 1) * width);
    }
  }
  std::vector<double> fresh;
  evaluator_.Evaluate(plan, unknown.size(), their_choices.data(), seed, fresh);
  for (size_t i = 0; i < unknown.size(); ++i) {
    const uint32_t* own = their_choices.data() + i * width;
    const bool store = content_.values().size() + content_.choices().size() < kMostStoredNumbers &&
                       rows_->emplace(KeyOf(own, width), rows_->size()).second;
    if (store) content_.mutable_choices()->Add(own, own + width);
    for (size_t slot = 0; slot < slots; ++slot) {
      values[slot * count + unknown[i]] = fresh[slot * unknown.size() + i];
      if (store) content_.add_values(fresh[slot * unknown.size() + i]);
    }
  }
  if (Clock::now() >= next_write_) Write();
}

void Checkpoint::Write() {
  const Clock::time_point start = Clock::now();
  *content_.mutable_remarks() = StoreRemarks(evaluator_);
  const std::string bytes = content_.SerializeAsString();
  try {
    WriteWholeFile(path_, std::string(kFirstLine) + Sha256(bytes) + "\n" + bytes);
  } catch (const Failure& failure) {
    if (!std::exchange(warned_, true))
      log_.Warn(std::string("the checkpoint is not kept up: ") + failure.what());
  }
  // At most a fiftieth of the time goes into this.
  next_write_ = start + std::max<Clock::duration>(kLeastInterval, 50 * (Clock::now() - start));
}

}  // namespace steelyard
