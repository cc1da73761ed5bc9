#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "framework/support/text.h"
#include "framework/tables/number_cell.h"
#include "framework/tables/table.h"
#include "steelyard/names.h"

namespace steelyard::tables {
namespace {

constexpr size_t kSampleRows = 200;
constexpr size_t kMostCells = 200'000'000;

std::vector<uint32_t> FilledRows(const Sheet& sheet) {
  std::vector<uint32_t> rows;
  rows.reserve(sheet.row_count());
  for (uint32_t index = 0; index < sheet.row_count(); ++index) {
    if (!sheet.IsEmpty(index)) rows.push_back(index);
  }
  return rows;
}

// The columns that most rows of several cells fill.
std::vector<size_t> UsualColumns(const Sheet& sheet, const std::vector<uint32_t>& rows) {
  std::map<size_t, size_t> fills;
  size_t counted = 0;
  Row row;
  for (size_t i = 0; i < std::min(rows.size(), kSampleRows); ++i) {
    sheet.Read(rows[i], row);
    if (row.FilledCount() < 2) continue;
    ++counted;
    for (size_t column = 0; column < row.cells.size(); ++column) {
      if (!row[column].text.empty()) ++fills[column];
    }
  }
  std::vector<size_t> usual;
  for (const auto& [column, count] : fills) {
    if (2 * count > counted) usual.push_back(column);
  }
  return usual;
}

// The first row that names every usual column; the corner cell may be empty.
size_t GuessHeader(const Sheet& sheet, const std::vector<uint32_t>& rows,
                   bool (*is_annotation)(const Row&)) {
  const std::vector<size_t> usual = UsualColumns(sheet, rows);
  if (usual.size() < 2) return 0;
  Row row;
  for (size_t i = 0; i < std::min(rows.size(), kSampleRows); ++i) {
    sheet.Read(rows[i], row);
    if (is_annotation != nullptr && is_annotation(row)) continue;
    if (std::any_of(usual.begin() + 1, usual.end(),
                    [&](size_t column) { return row[column].text.empty(); })) {
      continue;
    }
    const auto numbers = std::count_if(usual.begin() + 1, usual.end(), [&](size_t column) {
      return ReadNumber(row[column]).IsNumber();
    });
    if (2 * numbers < std::ssize(usual)) return i;
    throw InputError(
        sheet.PlaceOf(rows[i], usual[0]),
        fmt::format("row {0} holds numbers, and no row above it names all its columns; add the "
                    "missing names, or give the header's row with --header-row",
                    sheet.LineOf(rows[i])));
  }
  throw InputError(sheet.place(),
                   "no row names all the columns; give the header's row with --header-row");
}

void ReadHeadings(const Sheet& sheet, Layout& layout) {
  Row row;
  sheet.Read(layout.header_row, row);
  std::map<std::string, size_t> seen;
  for (size_t column = 0; column < row.cells.size(); ++column) {
    std::string& heading = layout.headings.emplace_back(row[column].text);
    std::ranges::replace(heading, '\n', ' ');
    const auto [earlier, fresh] = seen.emplace(FoldedName(heading), column);
    if (fresh || heading.empty()) continue;
    throw InputError(sheet.PlaceOf(layout.header_row, column),
                     fmt::format("columns {} and {} are both called {}; rename one",
                                 earlier->second + 1, column + 1, Quoted(heading)));
  }
}

// Lone cells at the end, after an empty row.
void SplitOffFootnotes(const Sheet& sheet, Layout& layout) {
  std::vector<uint32_t>& body = layout.body;
  Row row;
  size_t start = body.size();
  for (size_t i = body.size(); i-- > 1;) {
    sheet.Read(body[i], row);
    if (row.FilledCount() > 1) break;
    if (body[i] > body[i - 1] + 1) start = i;
  }
  layout.footnotes.assign(body.begin() + static_cast<ptrdiff_t>(start), body.end());
  body.resize(start);
}

}  // namespace

Layout FindLayout(const Sheet& sheet, const TableOptions& options,
                  bool (*is_annotation)(const Row&)) {
  const std::vector<uint32_t> rows = FilledRows(sheet);
  if (rows.empty()) throw InputError(sheet.place(), "the table is empty");
  auto header = rows.begin();
  if (options.header_line) {
    header = std::ranges::find_if(
        rows, [&](uint32_t row) { return sheet.LineOf(row) == options.header_line; });
    if (header == rows.end()) {
      throw InputError(sheet.place(),
                       fmt::format("--header-row: row {} is empty", *options.header_line));
    }
  } else {
    header += static_cast<ptrdiff_t>(GuessHeader(sheet, rows, is_annotation));
  }
  Layout layout{
      .header_row = *header, .preamble = {rows.begin(), header}, .body = {header + 1, rows.end()}};
  ReadHeadings(sheet, layout);
  if (layout.body.size() * layout.headings.size() > kMostCells)
    throw InputError(sheet.place(), "a table can have at most 200,000,000 cells");
  if (layout.headings.size() > 1) SplitOffFootnotes(sheet, layout);
  return layout;
}

std::string DescribeCell(const Sheet& sheet, const Layout& layout, size_t row, size_t column) {
  const bool named = column < layout.headings.size() && !layout.headings[column].empty();
  return fmt::format("row {}, column {}", sheet.LineOf(row),
                     named ? Quoted(layout.headings[column]) : std::to_string(column + 1));
}

}  // namespace steelyard::tables
