#include "framework/study/rank_table.h"

#include <fmt/core.h>

#include "framework/study/ahp_weights.h"
#include "framework/study/provenance.h"
#include "framework/study/recommendation.h"
#include "framework/support/text.h"
#include "framework/tables/flag_values.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using tables::DecisionTable;
using tables::kMissingWords;
using Setting = std::optional<double> DecisionTable::Criterion::*;

std::vector<std::string> CriterionNames(const DecisionTable& table) {
  std::vector<std::string> names;
  names.reserve(table.criteria.size());
  for (const DecisionTable::Criterion& criterion : table.criteria) names.push_back(criterion.name);
  return names;
}

// From a list such as life=3,price=2. Other criteria keep what they have.
void ApplyByName(const char* flag, const std::string& list, Setting setting, DecisionTable& table) {
  const std::vector<std::string> names = CriterionNames(table);
  std::vector<bool> named(names.size());
  for (const auto& [name, value] : tables::AssignmentsOf(flag, list, "life=3,price=2")) {
    const size_t j = tables::IndexOfName(name, names).value_or(names.size());
    if (j == names.size())
      throw InputError(fmt::format("{}: {}", flag, UnknownName("scored column", name, names)));
    if (named[j]) throw InputError(fmt::format("{} names {} twice", flag, Quoted(name)));
    named[j] = true;
    table.criteria[j].*setting = tables::NumberInFlag(flag, value);
  }
}

// Sets one number on each criterion from a list such as 1,2,0.5. If `one_serves_all`, from 1 too.
void ApplyList(const char* flag, const std::string& list, Setting setting, bool one_serves_all,
               DecisionTable& table) {
  if (list.empty()) return;
  if (list.find('=') != std::string::npos) return ApplyByName(flag, list, setting, table);

  std::vector<double> numbers;
  for (const std::string& item : tables::ItemsOf(list)) {
    const std::optional<double> number = tables::PlainNumber(item);
    if (!number) {
      throw InputError(
          fmt::format("{} takes numbers joined by commas, got {}", flag, Quoted(item)));
    }
    numbers.push_back(*number);
  }
  if (one_serves_all && numbers.size() == 1) numbers.resize(table.criteria.size(), numbers[0]);
  const std::vector<std::string> names = CriterionNames(table);
  if (numbers.size() != names.size()) {
    throw InputError(fmt::format("{} needs one number for each of {}, got {}", flag, Listed(names),
                                 numbers.size()));
  }
  for (size_t j = 0; j < numbers.size(); ++j) table.criteria[j].*setting = numbers[j];
}

bool AnyHas(const DecisionTable& table, Setting setting) {
  return std::ranges::any_of(table.criteria,
                             [&](const auto& one) { return (one.*setting).has_value(); });
}

// Those of --weights ahp=FILE,FILE. The name of a single file may hold a comma.
std::vector<NamedFile> AhpFiles(const TableRankingOptions& options) {
  if (!options.weights.starts_with("ahp=")) return {};
  const std::string list = options.weights.substr(4);
  if (std::error_code ignored;
      list.empty() || std::filesystem::exists(options.ahp_folder / list, ignored))
    return {{options.ahp_folder / list}};
  std::vector<NamedFile> files;
  for (const std::string& name : tables::ItemsOf(list))
    files.push_back({options.ahp_folder / name});
  return files;
}

void ChooseWeights(const TableRankingOptions& options, DecisionTable& table, InputFiles& files,
                   RankingRequest& request) {
  using enum ranking::Weighting;
  const std::string& flag = options.weights;
  const bool in_table = AnyHas(table, &DecisionTable::Criterion::weight);
  if (!options.worth.empty()) {
    if (in_table || !flag.empty() || AnyHas(table, &DecisionTable::Criterion::priority))
      throw InputError("--worth takes the place of weights and priorities; give one or the other");
    return;
  }
  if (in_table && !flag.empty())
    table.warnings.emplace_back("--weights overrides the table's row of weights");
  if (flag.starts_with("ahp=")) return ReadAhpWeights(AhpFiles(options), files, request);
  if (!flag.empty() && flag.find('=') == std::string::npos &&
      std::isalpha(static_cast<unsigned char>(flag[0])) != 0) {
    std::vector<std::string> known = {"ahp=FILE"};
    for (const auto weighting : {kEntropy, kEntropyMinmax, kCritic, kDeviation, kEqual}) {
      request.options.weighting = weighting;
      if (known.emplace_back(NameOf(weighting)) == AsciiLower(flag)) return;
    }
    throw InputError("--weights: " + UnknownName("weighting", flag, known));
  }
  ApplyList("--weights", flag, &DecisionTable::Criterion::weight, false, table);
  if (flag.empty() && !in_table) return;
  request.options.weighting = kGiven;
  for (const DecisionTable::Criterion& criterion : table.criteria) {
    if (!criterion.weight) {
      throw InputError(fmt::format("--weights gives none for {}; with 0 it does not count",
                                   Quoted(criterion.name)));
    }
    request.options.weights.push_back(*criterion.weight);
  }
}

ranking::Column ColumnOf(const DecisionTable::Criterion& criterion) {
  const double indifference = criterion.indifference.value_or(0);
  ranking::Column column{.name = criterion.name,
                         .maximize = criterion.maximize,
                         .priority = criterion.priority.value_or(1),
                         .indifference = indifference,
                         .preference = criterion.preference.value_or(indifference),
                         .veto = criterion.veto,
                         .logarithmic = criterion.logarithmic,
                         .graded = criterion.graded,
                         .target = criterion.target,
                         .worth = criterion.worth};
  if (criterion.worst && criterion.best) column.ends = {*criterion.worst, *criterion.best};
  return column;
}

RankingRequest MakeRequest(const TableRankingOptions& options, const Place& place,
                           DecisionTable& table, InputFiles& files) {
  using Criterion = DecisionTable::Criterion;
  ApplyList("--priorities", options.priorities, &Criterion::priority, false, table);
  ApplyList("--indifference", options.indifference, &Criterion::indifference, true, table);
  ApplyList("--preference", options.preference, &Criterion::preference, true, table);
  ApplyList("--veto", options.veto, &Criterion::veto, true, table);
  ApplyList("--worth", options.worth, &Criterion::worth, false, table);
  if (!options.veto.empty() && options.method != ranking::Method::kElectre)
    throw InputError("--veto has no effect without --method electre_iii");
  if (options.vikor_v && options.method != ranking::Method::kVikor) {
    throw InputError("--vikor-v has no effect without --method vikor");
  }
  if (!HasThresholds(options.method) &&
      (AnyHas(table, &Criterion::indifference) || AnyHas(table, &Criterion::preference))) {
    table.warnings.emplace_back(
        "indifference and preference thresholds count only for promethee and electre_iii");
  }
  RankingRequest request{
      .options = {.method = options.method, .normalization = options.normalization},
      .from_table = true,
      .robustness = options.robustness,
      .seed = options.seed,
      .place = place};
  if (options.vikor_v) request.options.vikor_v = *options.vikor_v;
  for (const Criterion& criterion : table.criteria) request.columns.push_back(ColumnOf(criterion));
  ChooseWeights(options, table, files, request);
  try {
    request.options = ranking::CheckedOptions(request.options, request.columns);
  } catch (const ranking::Refusal& refusal) {
    throw InputError(place, refusal.what());
  }
  return request;
}

// A strict limit is recorded as an inclusive one, which is the only kind that a result has.
void RecordLimits(const std::vector<tables::Requirement>& limits, proto::Result& result) {
  using enum tables::Requirement::Relation;
  for (const tables::Requirement& requirement : limits) {
    const auto relation = requirement.relation;
    if (relation == kDiffers) continue;
    proto::Constraint& constraint = *result.add_constraints();
    constraint.set_metric(requirement.column);
    if (relation != kAtMost && relation != kBelow) constraint.set_min(*requirement.limit);
    if (relation != kAtLeast && relation != kAbove) constraint.set_max(*requirement.limit);
  }
}

void MoveInto(DecisionTable table, Outcome& outcome) {
  outcome.names = std::move(table.names);
  outcome.feasible.assign(outcome.names.size(), true);
  for (const uint32_t row : table.infeasible) outcome.feasible[row] = false;
  RecordLimits(table.limits, outcome.result);
  outcome.found.assign(outcome.names.size(), false);
  outcome.reasons = std::move(table.excluded);
  outcome.result.mutable_warnings()->Add(table.warnings.begin(), table.warnings.end());
  outcome.result.add_notes(table.summary);
  outcome.result.mutable_search()->set_designs(static_cast<double>(outcome.names.size()));
  for (DecisionTable::Carried& carried : table.carried) {
    outcome.result.add_decisions(carried.name);
    outcome.choices.push_back({std::move(carried.texts)});
  }
  for (DecisionTable::Criterion& criterion : table.criteria) {
    proto::Result::Metric& metric = *outcome.result.add_metrics();
    metric.set_name(criterion.name);
    metric.set_unit(criterion.unit);
    if (!criterion.target)
      metric.set_direction(criterion.maximize ? proto::MAXIMIZE : proto::MINIMIZE);
    outcome.metrics.push_back(std::move(criterion.values));
  }
  for (DecisionTable::Measured& measured : table.measured) {
    proto::Result::Metric& metric = *outcome.result.add_metrics();
    metric.set_name(measured.name);
    metric.set_unit(measured.unit);
    outcome.metrics.push_back(std::move(measured.values));
  }
}

void RecordOptions(const TableRankingOptions& options, const InputFiles& files,
                   proto::Provenance::Rank& flags) {
  const tables::DecisionTableOptions& table = options.table;
  flags.mutable_min()->Add(table.minimize.begin(), table.minimize.end());
  flags.mutable_max()->Add(table.maximize.begin(), table.maximize.end());
  flags.mutable_ignore()->Add(table.ignore.begin(), table.ignore.end());
  flags.mutable_log()->Add(table.log.begin(), table.log.end());
  flags.mutable_target()->Add(table.target.begin(), table.target.end());
  flags.mutable_bounds()->Add(table.bounds.begin(), table.bounds.end());
  flags.mutable_require()->Add(table.require.begin(), table.require.end());
  flags.mutable_grades()->Add(table.grades.begin(), table.grades.end());
  flags.set_name(table.name_column);
  flags.set_sheet(table.sheet);
  if (table.delimiter) flags.set_delimiter(std::string(1, *table.delimiter));
  if (table.decimal_mark) flags.set_decimal(std::string(1, *table.decimal_mark));
  flags.set_header_row(table.header_line.value_or(0));
  flags.set_no_header(table.header_line == 0);
  flags.set_range(table.range);
  if (table.transpose) flags.set_transpose(*table.transpose);
  flags.set_encoding(table.encoding);
  flags.mutable_skip_rows()->Add(table.skipped_lines.begin(), table.skipped_lines.end());
  flags.mutable_keep_rows()->Add(table.kept_lines.begin(), table.kept_lines.end());
  flags.set_missing(std::string(kMissingWords[static_cast<size_t>(table.missing)]));
  std::string ahp;
  for (const NamedFile& file : AhpFiles(options))
    ahp += (ahp.empty() ? "ahp=" : ",") + files.SourceOf(file.path)->portable_path;
  flags.set_weights(ahp.empty() ? options.weights : ahp);
  flags.set_priorities(options.priorities);
  flags.set_indifference(options.indifference);
  flags.set_preference(options.preference);
  flags.set_veto(options.veto);
  flags.set_worth(options.worth);
  if (!table.uncertain) return;
  flags.set_uncertain_samples(options.draws.samples);
  flags.set_plus_minus(std::string(kPlusMinusWords[static_cast<size_t>(options.draws.plus_minus)]));
}

}  // namespace

TableRankingOptions OptionsOf(const proto::Result& result, const std::filesystem::path& base) {
  const proto::Provenance::Rank& flags = result.provenance().rank();
  TableRankingOptions options{
      .weights = flags.weights(),
      .priorities = flags.priorities(),
      .indifference = flags.indifference(),
      .preference = flags.preference(),
      .veto = flags.veto(),
      .worth = flags.worth(),
      .ahp_folder = base,
      .method = static_cast<ranking::Method>(result.ranking().method()),
      .normalization = static_cast<ranking::Normalization>(result.ranking().normalization()),
      .seed = result.provenance().seed()};
  options.robustness = result.has_robustness();
  if (result.ranking().has_vikor_v()) options.vikor_v = result.ranking().vikor_v();
  tables::DecisionTableOptions& table = options.table;
  table.minimize.assign(flags.min().begin(), flags.min().end());
  table.maximize.assign(flags.max().begin(), flags.max().end());
  table.ignore.assign(flags.ignore().begin(), flags.ignore().end());
  table.log.assign(flags.log().begin(), flags.log().end());
  table.target.assign(flags.target().begin(), flags.target().end());
  table.bounds.assign(flags.bounds().begin(), flags.bounds().end());
  table.require.assign(flags.require().begin(), flags.require().end());
  table.grades.assign(flags.grades().begin(), flags.grades().end());
  table.name_column = flags.name();
  table.sheet = flags.sheet();
  if (!flags.delimiter().empty()) table.delimiter = flags.delimiter()[0];
  if (!flags.decimal().empty()) table.decimal_mark = flags.decimal()[0];
  if (flags.header_row() > 0 || flags.no_header())
    table.header_line = static_cast<int>(flags.header_row());
  table.range = flags.range();
  if (flags.has_transpose()) table.transpose = flags.transpose();
  table.encoding = flags.encoding();
  table.skipped_lines.assign(flags.skip_rows().begin(), flags.skip_rows().end());
  table.kept_lines.assign(flags.keep_rows().begin(), flags.keep_rows().end());
  if (const auto* word = std::ranges::find(kMissingWords, flags.missing());
      word != kMissingWords.end())
    table.missing = static_cast<tables::Missing>(word - kMissingWords.begin());
  table.uncertain = flags.uncertain_samples() > 0;
  options.draws.samples = flags.uncertain_samples();
  if (const auto* word = std::ranges::find(kPlusMinusWords, flags.plus_minus());
      word != kPlusMinusWords.end())
    options.draws.plus_minus = static_cast<PlusMinus>(word - kPlusMinusWords.begin());
  return options;
}

Outcome RankTable(const std::filesystem::path& path, const TableRankingOptions& options,
                  InputFiles& files) {
  const bool piped = path == "-";
  const auto source =
      piped ? std::make_shared<const Source>(Source{"standard input", "-", {}, files.log()})
            : files.SourceOf(path);
  std::string bytes =
      options.content ? *options.content : (piped ? ReadStandardInput() : ReadFile(path));
  Outcome outcome{NewResult(options.seed)};
  proto::Provenance& provenance = *outcome.result.mutable_provenance();
  if (options.hash_input) {
    proto::Provenance::File& file = *provenance.add_files();
    file.set_path(source->portable_path);
    file.set_sha256(Sha256(bytes));
  }
  tables::SheetOptions sheet_options = options.table;
  sheet_options.expected_names = tables::NamesInFlags(options.table);
  DecisionTable table = tables::ReadDecisionTable(
      *tables::Sheet::Open(std::move(bytes), source, sheet_options), options.table);
  if (table.excluded.size() == table.names.size() && table.infeasible.empty()) {
    throw InputError({source},
                     "every row lacks a number, so --missing exclude leaves nothing to rank");
  }
  const RankingRequest request = MakeRequest(options, {source}, table, files);
  const UncertainTable uncertain{std::move(table.uncertain), table.limits, std::move(table.barred)};
  MoveInto(std::move(table), outcome);
  RankOutcome(request, outcome);
  RecommendFromFigures(outcome);
  for (const std::string& warning : files.log()->warnings()) outcome.result.add_warnings(warning);
  RecordFiles(files, provenance);
  RecordOptions(options, files, *provenance.mutable_rank());
  if (options.table.uncertain) AddTableDraws(uncertain, options.draws, request, outcome);
  return outcome;
}

}  // namespace steelyard
