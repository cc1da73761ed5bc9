// A criterion's details as text. The JSON result has them in full.

#include <fmt/core.h>

#include "framework/output/terminal.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

using proto::Detail;

constexpr int kMostRows = 30;
constexpr int kMostPoints = 11;
constexpr int kMostBars = 40;

void PrintRest(int count, TextPage& page) {
  if (count > kMostRows)
    page.Paragraph(fmt::format("and {} more, which --json shows", count - kMostRows), "  ");
}

void PrintTable(const Detail::Table& table, TextPage& page) {
  if (table.rows().empty()) return page.Paragraph("none", "  ");
  TextPage::Rows rows = {{table.headings().begin(), table.headings().end()}};
  std::string alignment(table.headings_size(), 'l');
  for (int i = 0; i < std::min(table.rows_size(), kMostRows); ++i) {
    std::vector<std::string>& row = rows.emplace_back();
    for (const Detail::Table::Cell& cell : table.rows(i).cells()) {
      if (cell.has_number()) alignment[row.size()] = 'r';
      row.push_back(cell.has_number() ? Rounded(cell.number()) : cell.text());
    }
  }
  page.Table(rows, alignment, 1);
  PrintRest(table.rows_size(), page);
}

// Evenly picked points, both ends among them. Neighbouring series with the same x share a table.
void PrintCurve(const Detail::Curve& curve, TextPage& page) {
  TextPage::Rows rows;
  for (int index = 0; index < curve.series_size(); ++index) {
    const Detail::Curve::Series& series = curve.series(index);
    const int shown = std::min(series.x_size(), curve.bars() ? kMostBars : kMostPoints);
    if (rows.empty()) rows.assign(shown + 1, {curve.x_label()});
    rows[0].push_back(curve.series_size() > 1 ? series.name() : curve.y_label());
    for (int i = 0; i < shown; ++i) {
      const auto point =
          static_cast<int>(int64_t{i} * (series.x_size() - 1) / std::max(shown - 1, 1));
      rows[i + 1][0] = Rounded(series.x(point));
      rows[i + 1].push_back(Rounded(series.y(point)));
    }
    if (index + 1 < curve.series_size() &&
        std::ranges::equal(series.x(), curve.series(index + 1).x()))
      continue;
    page.Table(rows, std::string(rows[0].size(), 'r'), 1);
    if (shown < series.x_size())
      page.Paragraph(
          fmt::format("{} of {} points; a report draws them all", shown, series.x_size()), "  ");
    rows.clear();
  }
}

void PrintGraph(const Detail::Graph& graph, TextPage& page) {
  TextPage::Rows rows;
  for (int i = 0; i < std::min(graph.edges_size(), kMostRows); ++i) {
    const Detail::Graph::Edge& edge = graph.edges(i);
    rows.push_back({graph.nodes(static_cast<int>(edge.from())).label(), "->",
                    graph.nodes(static_cast<int>(edge.to())).label(), edge.label(), edge.group()});
  }
  page.Table(rows, "lllll");
  PrintRest(graph.edges_size(), page);
}

}  // namespace

void PrintDetail(const Detail& detail, TextPage& page) {
  page.Heading(detail.criterion() + ": " + detail.title());
  if (detail.has_table()) PrintTable(detail.table(), page);
  if (detail.has_curve()) PrintCurve(detail.curve(), page);
  if (detail.has_graph()) PrintGraph(detail.graph(), page);
  if (!detail.note().empty()) page.Paragraph(detail.note(), "  ");
}

}  // namespace steelyard
