#include "framework/tables/pairwise_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "framework/support/text.h"
#include "framework/tables/number_cell.h"
#include "framework/tables/table.h"
#include "steelyard/names.h"

namespace steelyard::tables {
namespace {

// No comparison runs into thousands, so either mark is a decimal mark.
double ReadComparison(const Cell& cell) {
  const auto read = [&](std::string_view text) {
    const NumberReadings readings = ReadNumber({Trimmed(text), cell.typed_number});
    return std::fmin(readings.with_point, readings.with_comma);
  };
  const size_t slash = cell.text.find('/');
  if (slash == std::string_view::npos) return read(cell.text);
  return read(cell.text.substr(0, slash)) / read(cell.text.substr(slash + 1));
}

// Where each item stands among a table's row or column names.
class ItemIndex {
 public:
  ItemIndex(const std::vector<std::string>& items, const char* kind)
      : items_(items), kind_(kind), positions_(items.size()) {}

  void Add(std::string_view name, size_t position, const Place& place) {
    const auto item = std::ranges::find(items_, FoldedName(name), FoldedName);
    if (item == items_.end()) throw InputError(place, UnknownName("objective", name, items_));
    std::optional<size_t>& known = positions_[item - items_.begin()];
    if (known) throw InputError(place, fmt::format("{} has a second {}", Quoted(name), kind_));
    known = position;
  }

  size_t PositionOf(size_t item, const Place& table) const {
    if (!positions_[item])
      throw InputError(table, fmt::format("there is no {} for {}", kind_, Quoted(items_[item])));
    return *positions_[item];
  }

 private:
  const std::vector<std::string>& items_;
  const char* kind_;
  std::vector<std::optional<size_t>> positions_;
};

}  // namespace

std::vector<std::vector<double>> ReadPairwiseTable(const Sheet& sheet,
                                                   const std::vector<std::string>& items) {
  const Layout layout = FindLayout(sheet, {});
  if (layout.body.empty()) throw InputError(sheet.place(), "the table has no comparisons");
  Row row;
  sheet.Read(layout.body.front(), row);
  size_t label = 0;
  while (row[label].text.empty()) ++label;
  ItemIndex columns(items, "column"), rows(items, "row");
  for (size_t j = label + 1; j < layout.headings.size(); ++j) {
    if (!layout.headings[j].empty())
      columns.Add(layout.headings[j], j, sheet.PlaceOf(layout.header_row, j));
  }
  for (const uint32_t index : layout.body) {
    sheet.Read(index, row);
    rows.Add(row[label].text, index, sheet.PlaceOf(index, label));
  }

  const auto read = [&](size_t i, size_t j, bool may_be_empty) -> std::optional<double> {
    const size_t at_row = rows.PositionOf(i, sheet.place()),
                 at_column = columns.PositionOf(j, sheet.place());
    sheet.Read(at_row, row);
    if (row[at_column].text.empty() && may_be_empty) return std::nullopt;
    const double value = ReadComparison(row[at_column]);
    if (std::isfinite(value)) return value;
    throw InputError(
        sheet.PlaceOf(at_row, at_column),
        fmt::format("{} must be a number or a fraction, got {}",
                    DescribeCell(sheet, layout, at_row, at_column), Quoted(row[at_column].text)));
  };
  std::vector<std::vector<double>> comparisons(items.size());
  for (size_t i = 0; i < items.size(); ++i) {
    for (size_t j = 0; j < items.size(); ++j) {
      const std::optional<double> own = read(i, j, true);
      comparisons[i].push_back(own ? *own : (i == j ? 1 : 1 / *read(j, i, false)));
    }
  }
  return comparisons;
}

}  // namespace steelyard::tables
