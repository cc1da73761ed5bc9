// The ranking as a table: rank, name, score, each choice, each metric, and why a row is unranked.
// After a search or with a baseline, each design's label and its part in the recommendation follow.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_SPREADSHEET_H_
#define STEELYARD_FRAMEWORK_OUTPUT_SPREADSHEET_H_

#include <cmath>
#include <cstdio>
#include <filesystem>

#include "framework/study/outcome.h"

namespace steelyard {

// Text that a spreadsheet would run as a formula gets an apostrophe in front.
void WriteCsv(const Outcome& outcome, std::FILE* stream);
// Also has sheets for the weights, the remarks, the recommendation and the details. The writer is a
// module in `library_folder`.
void WriteXlsx(const Outcome& outcome, const std::filesystem::path& path,
               const std::filesystem::path& library_folder);

inline bool HasLabelColumns(const Outcome& outcome) {
  return !outcome.labels.empty() || !outcome.result.baseline().empty();
}
// Such as "recommended", "baseline", or why it is on the shortlist. Empty for most rows.
std::string PartInRecommendation(const Outcome& outcome, size_t row);

// A Sink has Text(string_view), Number(double) and Blank().
template <class Sink>
void EmitHeadings(const Outcome& outcome, Sink& sink) {
  for (const char* heading : {"rank", "name", "score"}) sink.Text(heading);
  for (const std::string& decision : outcome.result.decisions()) sink.Text(decision);
  for (const proto::Result::Metric& metric : outcome.result.metrics()) sink.Text(metric.name());
  if (!outcome.reasons.empty()) sink.Text("unranked because");
  if (!HasLabelColumns(outcome)) return;
  sink.Text("what it is");
  sink.Text("remark");
}

// metric(j) is outcome.metrics[j][row], for a caller that has it nearer at hand.
template <class Sink, class Metric>
void EmitRow(const Outcome& outcome, size_t row, Sink& sink, const Metric& metric) {
  const bool ranked = outcome.ranks[row] > 0;
  ranked ? sink.Number(outcome.ranks[row]) : sink.Blank();
  sink.Text(outcome.names[row]);
  ranked ? sink.Number(outcome.scores[row]) : sink.Blank();
  for (const ChoiceColumn& column : outcome.choices) sink.Text(column[row]);
  for (size_t j = 0, count = outcome.metrics.size(); j < count; ++j) {
    const double value = metric(j);
    if (std::isfinite(value)) {
      sink.Number(value);
    } else {
      std::isnan(value) ? sink.Blank() : sink.Text(value > 0 ? "Infinity" : "-Infinity");
    }
  }
  if (!outcome.reasons.empty()) sink.Text(outcome.ReasonOf(row));
  if (!HasLabelColumns(outcome)) return;
  sink.Text(outcome.LabelOfRow(row));
  sink.Text(PartInRecommendation(outcome, row));
}

template <class Sink>
void EmitRow(const Outcome& outcome, size_t row, Sink& sink) {
  EmitRow(outcome, row, sink, [&](size_t j) { return outcome.metrics[j][row]; });
}

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_SPREADSHEET_H_
