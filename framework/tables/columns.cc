// Reads the columns of a table, on all threads. number_notation.h says how a decimal mark is found.

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "framework/support/fresh_memory.h"
#include "framework/support/parallel.h"
#include "framework/tables/number_notation.h"
#include "framework/tables/short_decimal.h"
#include "framework/tables/table.h"

namespace steelyard::tables {
namespace {

constexpr size_t kRowsPerTask = 8192;

size_t TaskCount(const std::vector<uint32_t>& rows) {
  return (rows.size() + kRowsPerTask - 1) / kRowsPerTask;
}

// Calls visit(task, index into rows, cells) on all threads. The cells reach at least to
// `last_column`.
template <class Visit>
void ForEachRow(const Sheet& sheet, const std::vector<uint32_t>& rows, size_t last_column,
                const Visit& visit) {
  ParallelFor(TaskCount(rows), [&](size_t task) {
    Row row;
    for (size_t i = task * kRowsPerTask; i < std::min(rows.size(), (task + 1) * kRowsPerTask);
         ++i) {
      sheet.ReadUpTo(rows[i], last_column, row);
      visit(task, i, row);
    }
  });
}

void RefuseCellsBeyondHeader(const Sheet& sheet, const Layout& layout, uint32_t index,
                             const Row& row) {
  const size_t end = std::min(row.cells.size(), layout.end_column);
  for (size_t column = layout.headings.size(); column < end; ++column) {
    if (row[column].text.empty()) continue;
    throw InputError(
        sheet.PlaceOf(index, column),
        fmt::format("{} lies beyond the header's last column; a cell that holds the delimiter "
                    "needs quotes, --delimiter names another one, and --range says which cells "
                    "to read",
                    DescribeCell(sheet, layout, index, column)));
  }
}

// Reads the cells of one column, downwards.
class CellReader {
 public:
  [[gnu::always_inline]] double Read(const Cell& cell, uint32_t row) {
    ShortDecimal number{};
    if (cell.typed_number || cell.format != CellFormat::kPlain ||
        !ReadShortDecimal(cell.text, number))
      return ReadInFull(cell, row);

    // The evidence is the first cell of each kind. A later one is only counted.
    const uint32_t kind = 1U << ((number.has_point ? 1 : 0) + (number.may_be_thousands ? 2 : 0) +
                                 (number.is_zero ? 4 : 0));
    if ((kinds_seen_ & kind) == 0) {
      kinds_seen_ |= kind;
      return ReadInFull(cell, row);
    }
    ++evidence_.number_count;
    return number.value;
  }

  const NotationEvidence& evidence() const { return evidence_; }

 private:
  [[gnu::noinline]] double ReadInFull(const Cell& cell, uint32_t row) {
    const NumberReadings readings = ReadNumber(cell);
    evidence_.Add(cell, readings, row);
    return std::isnan(readings.with_point) ? readings.with_comma : readings.with_point;
  }

  uint32_t kinds_seen_ = 0;
  NotationEvidence evidence_;
};

// Fills the values, taking the point for the decimal mark wherever a cell allows that. Returns the
// evidence of each column.
std::vector<NotationEvidence> ReadAssumingPoints(const Sheet& sheet, const Layout& layout,
                                                 const std::vector<uint32_t>& rows,
                                                 std::vector<NumberColumn>& columns) {
  const size_t width = columns.size();
  ParallelFor(width, [&](size_t j) { columns[j].values.resize(rows.size()); });

  // Each task gathers its own evidence, so the threads need no lock.
  std::vector<std::vector<CellReader>> by_task(TaskCount(rows), std::vector<CellReader>(width));
  ForEachRow(sheet, rows, kMostColumns, [&](size_t task, size_t i, const Row& row) {
    const uint32_t index = rows[i];
    const std::span<CellReader> readers = by_task[task];
    const std::span<const Cell> cells = row.cells;
    for (size_t j = 0; j < readers.size(); ++j) {
      columns[j].values[i] = j < cells.size() ? readers[j].Read(cells[j], index)
                                              : std::numeric_limits<double>::quiet_NaN();
    }
    RefuseCellsBeyondHeader(sheet, layout, index, row);
  });

  std::vector<NotationEvidence> evidence(width);
  for (const std::vector<CellReader>& task : by_task) {
    for (size_t j = 0; j < width; ++j) evidence[j].Append(task[j].evidence());
  }
  return evidence;
}

}  // namespace

std::vector<NumberColumn> ReadNumberColumns(const Sheet& sheet, const Layout& layout,
                                            const std::vector<uint32_t>& rows,
                                            const TableOptions& options) {
  std::vector<NumberColumn> columns(layout.headings.size());
  const std::vector<NotationEvidence> evidence = ReadAssumingPoints(sheet, layout, rows, columns);

  // A stray number in a column of text says nothing about the table.
  NotationEvidence table;
  for (const NotationEvidence& column : evidence) {
    if (column.number_count > column.text_count) table.Append(column);
  }

  std::vector<size_t> misread;
  for (size_t j = 0; j < columns.size(); ++j) {
    SettleNotation({sheet, layout, j}, evidence[j], table, options.decimal_mark, columns[j]);
    if (sheet.IsColumnHidden(j) && columns[j].warning.empty())
      columns[j].warning =
          DescribeColumn(sheet, layout, j) + " is hidden, and is read all the same";
    if (columns[j].decimal_mark == ',' && evidence[j].HasAmbiguousCell()) misread.push_back(j);
  }

  // Only the columns in which the assumption of a point was wrong are read a second time.
  if (!misread.empty()) {
    ForEachRow(sheet, rows, misread.back(), [&](size_t, size_t i, const Row& row) {
      for (const size_t j : misread) columns[j].values[i] = ReadNumber(row[j]).with_comma;
    });
  }
  return columns;
}

std::vector<std::string> ReadTextColumn(const Sheet& sheet, const std::vector<uint32_t>& rows,
                                        size_t column, bool only_shown) {
  std::vector<std::string> texts;
  ReserveMapped(texts, rows.size());
  texts.resize(rows.size());
  ForEachRow(sheet, rows, column, [&](size_t, size_t i, const Row& row) {
    if (row[column].format == CellFormat::kUncomputed && !only_shown)
      throw InputError(sheet.PlaceOf(rows[i], column), kUncomputedFormula);
    texts[i] = ShownText(row[column]);
  });
  return texts;
}

}  // namespace steelyard::tables
