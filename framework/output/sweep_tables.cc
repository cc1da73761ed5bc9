#include "framework/output/sweep_tables.h"

#include <numeric>

#include "framework/output/csv_sink.h"
#include "framework/output/terminal_figures.h"
#include "framework/study/wording.h"
#include "framework/support/output_file.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

using SweepPoints = std::vector<const proto::SweepPoint*>;

double MetricAt(const proto::SweepPoint& point, const std::string& name) {
  const auto entry = point.metrics().find(name);
  return entry != point.metrics().end() ? entry->second : NAN;
}

std::string ChoiceAt(const proto::SweepPoint& point, const std::string& decision) {
  const auto entry = point.choices().find(decision);
  return entry != point.choices().end() ? entry->second : "";
}

std::string StatusAt(const proto::SweepPoint& point) {
  return point.status() == proto::Search::STATUS_UNSPECIFIED
             ? "refused"
             : proto::Search::Status_Name(point.status());
}

// A Sink is as in spreadsheet.h.
template <class Sink>
void EmitWinnerHeadings(const proto::Result& result, Sink& sink) {
  sink.Text("winner");
  for (const std::string& decision : result.decisions()) sink.Text(decision);
  for (const proto::Result::Metric& metric : result.metrics()) sink.Text(metric.name());
  sink.Text("no winner because");
}

template <class Sink>
void EmitWinner(const proto::Result& result, const proto::SweepPoint& point, Sink& sink) {
  sink.Text(point.name());
  for (const std::string& decision : result.decisions()) sink.Text(ChoiceAt(point, decision));
  for (const proto::Result::Metric& metric : result.metrics()) {
    const double value = MetricAt(point, metric.name());
    if (std::isfinite(value)) {
      sink.Number(value);
    } else {
      std::isnan(value) ? sink.Blank() : sink.Text(value > 0 ? "Infinity" : "-Infinity");
    }
  }
  sink.Text(point.reason());
}

template <class Sink>
void EmitSweep(const proto::Result& result, Sink& sink) {
  sink.Text(result.sweep_summary().field());
  sink.Text("status");
  EmitWinnerHeadings(result, sink);
  for (const proto::SweepPoint& point : result.sweep()) {
    sink.EndRow();
    sink.Number(point.value());
    sink.Text(StatusAt(point));
    EmitWinner(result, point, sink);
  }
}

// The first row of a table has the headings, and the second the units.
void AddKeyFigures(const Outcome& outcome, const SweepPoints& points, TextPage::Rows& rows,
                   std::string& alignment) {
  constexpr size_t kMostFigures = 6;
  std::vector<uint32_t> all(points.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<size_t> metrics = outcome.KeyMetrics();
  metrics.resize(std::min(metrics.size(), kMostFigures));
  for (const size_t index : metrics) {
    const proto::Result::Metric& metric = outcome.result.metrics(static_cast<int>(index));
    std::vector<double> column;
    column.reserve(points.size());
    for (const proto::SweepPoint* point : points) column.push_back(MetricAt(*point, metric.name()));
    const std::vector<std::string> texts = FormattedColumn(column, all);
    rows[0].push_back(LabelOf(metric));
    rows[1].push_back(UnitOf(outcome.result, metric));
    for (size_t i = 0; i < points.size(); ++i) {
      const double error = MetricAt(*points[i], metric.error_metric());
      rows[i + 2].push_back(texts[i] + (error > 0 ? " \u00B1 " + Rounded(error, 2) : ""));
    }
    alignment += 'r';
  }
}

void PrintSweepPoints(const Outcome& outcome, TextPage& page) {
  SweepPoints points;
  for (const proto::SweepPoint& point : outcome.result.sweep()) points.push_back(&point);
  std::ranges::sort(points, {}, &proto::SweepPoint::value);

  TextPage::Rows rows = {{outcome.result.sweep_summary().label(), "status"}, {"", ""}};
  for (const proto::SweepPoint* point : points) {
    rows.push_back(
        {Rounded(point->value(), 12), StatusAt(*point) + (point->cut_short() ? ", stopped" : "")});
  }
  std::string alignment = "rl";
  AddKeyFigures(outcome, points, rows, alignment);
  if (!outcome.result.decisions().empty() ||
      !std::ranges::all_of(points, &proto::SweepPoint::feasible)) {
    rows[0].emplace_back("winner");
    for (size_t i = 0; i < points.size(); ++i)
      rows[i + 2].push_back(points[i]->feasible() ? points[i]->name()
                                                  : "none: " + points[i]->reason());
  }
  page.Gap();
  page.Table(rows, alignment + 'l', 2);
}

// The first winner has none before it, so it shows the choices that will change.
std::string ChoicesThatChange(const proto::Result& result, const proto::SweepPoint& first) {
  std::string text;
  for (const std::string& decision : result.decisions()) {
    const std::string own = ChoiceAt(first, decision);
    const auto differs = [&](const proto::SweepSummary::Stretch& stretch) {
      return stretch.from().feasible() && ChoiceAt(stretch.from(), decision) != own;
    };
    if (std::ranges::any_of(result.sweep_summary().stretches(), differs))
      text.append(text.empty() ? "" : "; ").append(decision).append(": ").append(own);
  }
  return text;
}

void PrintStretches(const Outcome& outcome, TextPage& page) {
  SweepPoints starts;
  TextPage::Rows rows = {{"from", "to"}, {"", ""}};
  for (const proto::SweepSummary::Stretch& stretch : outcome.result.sweep_summary().stretches()) {
    starts.push_back(&stretch.from());
    rows.push_back({Rounded(stretch.from().value(), 12), Rounded(stretch.to().value(), 12)});
  }
  std::string alignment = "rr";
  AddKeyFigures(outcome, starts, rows, alignment);
  rows[0].insert(rows[0].end(), {"winner", "what changes"});

  std::string opening;
  size_t row = 2;
  for (const proto::SweepSummary::Stretch& stretch : outcome.result.sweep_summary().stretches()) {
    const proto::SweepPoint& point = stretch.from();
    rows[row].push_back((point.feasible() ? point.name() : "none") +
                        (stretch.proved() ? "" : " (not proved)"));
    rows[row++].push_back(stretch.change());
    if (!point.feasible() || !stretch.change().empty() || !opening.empty()) continue;
    const std::string choices = ChoicesThatChange(outcome.result, point);
    if (!choices.empty()) opening = "The first of them has " + choices + ".";
  }
  page.Heading("Each winner, with its figures where it starts to win");
  page.Table(rows, alignment + "ll", 2);
  if (!opening.empty()) page.Paragraph(opening, "  ");
}

}  // namespace

void PrintSweep(const Outcome& outcome, TextPage& page) {
  const proto::SweepSummary& summary = outcome.result.sweep_summary();
  page.Heading("Sweep of " + summary.field());
  for (const std::string& sentence : summary.sentences()) page.Paragraph(sentence, "  - ");
  if (outcome.result.sweep().empty()) return;
  PrintSweepPoints(outcome, page);

  // Otherwise the sentences have said it all.
  const auto is_numbered = [](const proto::SweepSummary::Stretch& stretch) {
    return stretch.from().name() == "winner 2";
  };
  if (summary.stretches_size() > 4 || std::ranges::any_of(summary.stretches(), is_numbered))
    PrintStretches(outcome, page);
}

void WriteSweepCsv(const proto::Result& result, std::FILE* stream) {
  CsvSink sink;
  EmitSweep(result, sink);
  sink.EndRow();
  // Without a byte-order mark Excel takes the file for the local code page.
  if (!IsAscii(sink.text())) Write(stream, "\xEF\xBB\xBF");
  Write(stream, sink.text());
}

void AddSweepSheets(const proto::Result& result, Workbook& book) {
  book.BeginSheet("Sweep");
  EmitSweep(result, book);

  book.BeginSheet("Sweep winners");
  for (const char* heading : {"from", "to", "proved", "what changes"}) book.Text(heading);
  EmitWinnerHeadings(result, book);
  for (const proto::SweepSummary::Stretch& stretch : result.sweep_summary().stretches()) {
    book.EndRow();
    book.Number(stretch.from().value());
    book.Number(stretch.to().value());
    book.Text(stretch.proved() ? "yes" : "no");
    book.Text(stretch.change());
    EmitWinner(result, stretch.from(), book);
  }
}

}  // namespace steelyard
