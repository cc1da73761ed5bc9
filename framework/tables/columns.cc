#include <fmt/core.h>

#include <algorithm>

#include "framework/support/parallel.h"
#include "framework/tables/number_cell.h"
#include "framework/tables/table.h"
#include "steelyard/names.h"

namespace steelyard::tables {
namespace {

constexpr size_t kRowsPerTask = 8192;
constexpr uint32_t kNever = UINT32_MAX;

size_t TaskCount(const std::vector<uint32_t>& rows) {
  return (rows.size() + kRowsPerTask - 1) / kRowsPerTask;
}

// Calls visit(task, index into rows, cells) on all threads.
template <class Visit>
void ForEachRow(const Sheet& sheet, const std::vector<uint32_t>& rows, const Visit& visit) {
  ParallelFor(TaskCount(rows), [&](size_t task) {
    Row row;
    for (size_t i = task * kRowsPerTask; i < std::min(rows.size(), (task + 1) * kRowsPerTask);
         ++i) {
      sheet.Read(rows[i], row);
      visit(task, i, row);
    }
  });
}

// The first row of the sheet in which each kind of cell was seen.
struct Evidence {
  void Add(const Cell& cell, const NumberReadings& readings, uint32_t row) {
    const auto note = [&](uint32_t& first) { first = std::min(first, row); };
    if (!readings.IsNumber()) {
      text_count += cell.text.empty() ? 0 : 1;
      return;
    }
    ++number_count;
    if (std::isnan(readings.with_comma)) {
      note(only_point);
    } else if (std::isnan(readings.with_point)) {
      note(only_comma);
    } else if (readings.with_point != readings.with_comma) {
      note(std::abs(readings.with_point) < std::abs(readings.with_comma) ? unclear_point
                                                                         : unclear_comma);
    }
    if (!readings.unit.empty()) {
      AddUnit(readings.unit, row);
    } else if (!cell.typed_number && readings.with_point != 0) {
      note(without_unit);
    }
  }

  void AddUnit(std::string_view seen, uint32_t row) {
    if (unit.empty()) unit = seen;
    uint32_t& first = seen == unit ? with_unit : with_other_unit;
    first = std::min(first, row);
  }

  void Append(const Evidence& later) {
    number_count += later.number_count;
    text_count += later.text_count;
    if (!later.unit.empty()) AddUnit(later.unit, later.with_unit);
    for (const auto first :
         {&Evidence::only_point, &Evidence::only_comma, &Evidence::unclear_point,
          &Evidence::unclear_comma, &Evidence::without_unit, &Evidence::with_other_unit}) {
      this->*first = std::min(this->*first, later.*first);
    }
  }

  size_t number_count = 0;
  size_t text_count = 0;
  // 1.5 and 1,5
  uint32_t only_point = kNever;
  uint32_t only_comma = kNever;
  // 1.234 and 1,234
  uint32_t unclear_point = kNever;
  uint32_t unclear_comma = kNever;
  std::string_view unit;
  uint32_t with_unit = kNever;
  uint32_t with_other_unit = kNever;
  uint32_t without_unit = kNever;
};

// Settles how one column writes its numbers.
class ColumnJudge {
 public:
  ColumnJudge(const Sheet& sheet, const Layout& layout, size_t index, const Evidence& own,
              NumberColumn& column)
      : sheet_(sheet), layout_(layout), index_(index), own_(own), column_(column) {}

  void SettleDecimalMark(std::optional<char> given, const Evidence& table) {
    const bool point = own_.only_point != kNever, comma = own_.only_comma != kNever;
    if (given) {
      column_.decimal_mark = *given;
      const uint32_t against = *given == '.' ? own_.only_comma : own_.only_point;
      if (against != kNever) Doubt(against, fmt::format("does not fit --decimal '{}'", *given));
    } else if (point && comma) {
      Doubt(own_.only_comma,
            fmt::format("has a decimal comma, but {} has a decimal point; make them alike",
                        Mention(own_.only_point)));
    } else if (point || comma) {
      column_.decimal_mark = comma ? ',' : '.';
    } else if ((table.only_point != kNever) != (table.only_comma != kNever)) {
      column_.decimal_mark = table.only_comma != kNever ? ',' : '.';
    } else {
      SettleByDelimiter(table.only_point != kNever);
    }
  }

  void SettleUnit() {
    column_.unit = own_.unit;
    const uint32_t odd =
        std::min(own_.with_other_unit, own_.unit == "%" ? own_.without_unit : kNever);
    if (odd == kNever) return;
    Doubt(odd,
          fmt::format("is not in the same unit as {}; make them alike", Mention(own_.with_unit)));
  }

 private:
  // Semicolons are what a spreadsheet writes where the comma is the decimal mark.
  void SettleByDelimiter(bool table_is_mixed) {
    const bool semicolons = sheet_.delimiter() == ';';
    column_.decimal_mark = semicolons ? ',' : '.';
    const uint32_t usual = semicolons ? own_.unclear_comma : own_.unclear_point;
    const uint32_t unusual = semicolons ? own_.unclear_point : own_.unclear_comma;
    if (const uint32_t row = std::min(unusual, table_is_mixed ? usual : kNever); row != kNever) {
      Doubt(row,
            "could have a decimal mark or a thousands separator; settle it with --decimal point or "
            "--decimal comma");
    } else if (semicolons && usual != kNever) {
      column_.warning = fmt::format(
          "{} is read with a decimal comma, as the semicolons suggest; --decimal point reads it as "
          "thousands",
          Mention(usual));
    }
  }

  std::string TextAt(uint32_t row) const {
    Row cells;
    sheet_.Read(row, cells);
    return Quoted(cells[index_].text);
  }

  std::string Mention(uint32_t row) const {
    return fmt::format("{} in {}", TextAt(row), DescribeCell(sheet_, layout_, row, index_));
  }

  void Doubt(uint32_t row, const std::string& problem) {
    if (!column_.doubt)
      column_.doubt.emplace(sheet_.PlaceOf(row, index_), Mention(row) + " " + problem);
  }

  const Sheet& sheet_;
  const Layout& layout_;
  size_t index_;
  const Evidence& own_;
  NumberColumn& column_;
};

}  // namespace

std::vector<NumberColumn> ReadNumberColumns(const Sheet& sheet, const Layout& layout,
                                            const std::vector<uint32_t>& rows,
                                            const TableOptions& options) {
  const size_t width = layout.headings.size();
  std::vector<NumberColumn> columns(width);
  ParallelFor(width, [&](size_t j) { columns[j].values.resize(rows.size()); });
  std::vector<std::vector<Evidence>> by_task(TaskCount(rows), std::vector<Evidence>(width));
  ForEachRow(sheet, rows, [&](size_t task, size_t i, const Row& row) {
    for (size_t j = 0; j < width; ++j) {
      const NumberReadings readings = ReadNumber(row[j]);
      by_task[task][j].Add(row[j], readings, rows[i]);
      columns[j].values[i] =
          std::isnan(readings.with_point) ? readings.with_comma : readings.with_point;
    }
    for (size_t j = width; j < row.cells.size(); ++j) {
      if (row[j].text.empty()) continue;
      throw InputError(
          sheet.PlaceOf(rows[i], j),
          fmt::format("{} lies beyond the header's last column; a cell that holds the delimiter "
                      "needs quotes, and --delimiter names another one",
                      DescribeCell(sheet, layout, rows[i], j)));
    }
  });

  std::vector<Evidence> evidence(width);
  Evidence table;
  for (size_t j = 0; j < width; ++j) {
    for (const std::vector<Evidence>& task : by_task) evidence[j].Append(task[j]);
    if (evidence[j].number_count > evidence[j].text_count) table.Append(evidence[j]);
  }
  std::vector<size_t> misread;
  for (size_t j = 0; j < width; ++j) {
    columns[j].number_count = evidence[j].number_count;
    columns[j].text_count = evidence[j].text_count;
    ColumnJudge judge(sheet, layout, j, evidence[j], columns[j]);
    judge.SettleDecimalMark(options.decimal_mark, table);
    judge.SettleUnit();
    if (columns[j].decimal_mark == ',' &&
        std::min(evidence[j].unclear_point, evidence[j].unclear_comma) != kNever) {
      misread.push_back(j);
    }
  }
  if (!misread.empty()) {
    ForEachRow(sheet, rows, [&](size_t, size_t i, const Row& row) {
      for (const size_t j : misread) columns[j].values[i] = ReadNumber(row[j]).with_comma;
    });
  }
  return columns;
}

std::vector<std::string> ReadTextColumn(const Sheet& sheet, const std::vector<uint32_t>& rows,
                                        size_t column) {
  std::vector<std::string> texts(rows.size());
  ForEachRow(sheet, rows, [&](size_t, size_t i, const Row& row) { texts[i] = row[column].text; });
  return texts;
}

}  // namespace steelyard::tables
