#include "framework/tables/column_roles.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "framework/support/text.h"
#include "framework/tables/annotations.h"
#include "framework/tables/column_kinds.h"
#include "framework/tables/flag_values.h"
#include "steelyard/names.h"

namespace steelyard::tables {
namespace {

using enum ColumnRole;

ColumnRole RoleOf(bool maximize) { return maximize ? kMaximize : kMinimize; }

// An identifier, not a quantity: by its heading, or because it counts the rows.
bool NumbersTheRows(const std::string& heading, const NumberColumn& column) {
  for (const char* word : {"", "#", "id", "no", "no.", "nr", "nr.", "number", "name", "alternative",
                           "scenario", "option"}) {
    if (FoldedName(heading) == word) return true;
  }
  const std::vector<double>& values = column.values;
  return values.size() > 2 && (values[0] == 0 || values[0] == 1) &&
         std::ranges::adjacent_find(values, [](double a, double b) { return b != a + 1; }) ==
             values.end();
}

// A column keeps its unit only where its name alone would be that of another.
std::vector<std::string> PlainNames(const Layout& layout) {
  std::vector<std::string> names = layout.names;
  for (size_t j = 0; j < names.size(); ++j) {
    const std::string& unit = layout.units[j];
    const bool needs_unit = !unit.empty() && std::ranges::count(layout.names, names[j]) > 1;
    TakeDirection(names[j]);
    if (needs_unit) names[j] += " (" + unit + ")";
  }
  return names;
}

class Planner {
 public:
  Planner(const Sheet& sheet, const Layout& layout, const std::vector<NumberColumn>& columns,
          std::vector<std::string>& warnings)
      : sheet_(sheet),
        layout_(layout),
        columns_(columns),
        warnings_(warnings),
        odd_(FindOddColumns(sheet, layout, columns)),
        plan_{PlainNames(layout), std::vector(columns.size(), kUnused)},
        flagged_(columns.size()) {}

  void ReadTableDirections(std::optional<uint32_t> direction_row) {
    Row row;
    if (direction_row) sheet_.Read(*direction_row, row);
    bool at_label = true;
    for (size_t j = 0; j < columns_.size(); ++j) {
      std::string name = layout_.names[j];
      const std::optional<bool> in_heading = TakeDirection(name);
      if (in_heading) plan_.roles[j] = RoleOf(*in_heading);
      if (row[j].text.empty()) continue;
      const std::optional<bool> in_row = ReadDirectionCell(row[j]);
      if ((std::exchange(at_label, false) && !in_row) || columns_[j].number_count == 0) continue;
      if (!in_row || (in_heading && in_heading != in_row)) {
        throw InputError(
            sheet_.PlaceOf(*direction_row, j),
            fmt::format("{} {}, got {}", DescribeCell(sheet_, layout_, *direction_row, j),
                        in_row ? "must agree with its heading" : "must be min or max",
                        Quoted(row[j].text)));
      }
      plan_.roles[j] = RoleOf(*in_row);
    }
  }

  void ApplyFlag(const char* flag, const std::vector<std::string>& lists, ColumnRole role) {
    for (const std::string& list : lists) {
      for (const std::string& name : ColumnNamesIn(list, layout_)) ApplyName(flag, name, role);
    }
  }

  // A column that only has to meet a requirement needs no direction.
  void Excuse(const std::string& name) {
    required_.insert(ColumnNamed("--require", name, sheet_, layout_));
  }

  ColumnPlan Finish() {
    std::vector<std::string> undirected;
    for (size_t j = 0; j < columns_.size(); ++j) {
      if (IsScored(plan_.roles[j]) || required_.contains(j)) last_given_ = j;
    }
    bool first = true;
    for (size_t j = 0; j < columns_.size(); ++j) {
      const NumberColumn& column = columns_[j];
      const bool empty = column.number_count + column.text_count == 0;
      if (plan_.roles[j] == kUnused && !empty) plan_.roles[j] = DefaultRole(j, first);
      if (plan_.roles[j] == kUnused && !empty) undirected.push_back(Quoted(plan_.names[j]));
      if (plan_.roles[j] == kUnused && empty && !plan_.names[j].empty() && !layout_.body.empty()) {
        warnings_.push_back(Mention(j) + " is empty and is left out");
      }
      WarnOfMinutes(j);
      first = first && empty;
    }
    if (!undirected.empty()) {
      throw InputError(
          {sheet_.place().source, sheet_.PlaceOf(layout_.header_row, 0).line},
          fmt::format("no direction for {}; say whether less or more is better with --min or "
                      "--max ('*' is all the rest), or leave a column out with --ignore",
                      Listed(undirected)));
    }
    ChooseNameColumn();
    return std::move(plan_);
  }

 private:
  void ApplyName(const char* flag, const std::string& name, ColumnRole role) {
    if (Trimmed(name) == "*" && role != kName) {
      if (rest_ != kUnused && rest_ != role)
        throw InputError("only one of --min, --max and --ignore can take '*'");
      rest_ = role;
      return;
    }
    const size_t column = ColumnNamed(flag, name, sheet_, layout_);
    ColumnRole& own = plan_.roles[column];
    if (flagged_[column] && own != role) {
      throw InputError(
          fmt::format("{}: the column {} is already named by another flag", flag, Quoted(name)));
    }
    if (own != kUnused && own != role && (role == kMinimize || role == kMaximize)) {
      warnings_.push_back(fmt::format("{} overrides the direction that the table gives {}", flag,
                                      Quoted(plan_.names[column])));
    }
    own = role;
    flagged_[column] = true;
  }

  // Such as: column "price"
  std::string Mention(size_t j) const {
    return (sheet_.transposed() ? "row " : "column ") + Quoted(plan_.names[j]);
  }

  ColumnRole DefaultRole(size_t j, bool first) {
    const NumberColumn& column = columns_[j];
    if (first && column.text_count > 0 && column.number_count <= 2 * column.text_count)
      return kCarried;
    if (first && NumbersTheRows(plan_.names[j], column)) {
      if (rest_ != kCarried && !plan_.names[j].empty()) {
        warnings_.push_back(
            fmt::format("{} is taken for the rows' numbers; to score it, name it in --min or --max",
                        Mention(j)));
      }
      return kCarried;
    }
    if (column.number_count < column.text_count) {
      WarnOfNumbersInText(j);
      return kCarried;
    }
    if (plan_.names[j].empty()) {
      throw InputError(sheet_.PlaceOf(layout_.header_row, j),
                       fmt::format("{} holds numbers and has no name; give it one, or leave it out "
                                   "with --range",
                                   DescribeColumn(sheet_, layout_, j)));
    }
    if (rest_ == kCarried || (rest_ == kUnused && required_.contains(j))) return kCarried;
    return IsNoCriterion(j) ? kCarried : rest_;
  }

  void WarnOfNumbersInText(size_t j) {
    if (columns_[j].number_count > 0) {
      warnings_.push_back(
          fmt::format("{} has more text than numbers and is not scored; to score it, name it in "
                      "--min or --max",
                      Mention(j)));
    } else if (rest_ != kCarried && HoldsFormulaErrors(sheet_, layout_, j)) {
      warnings_.push_back(Mention(j) + " is not scored, since it holds the errors of formulas");
    } else if (rest_ != kCarried && HoldsIntervals(sheet_, layout_, j)) {
      warnings_.push_back(
          fmt::format("{} is not scored, since an interval {}", Mention(j), kHintAtUncertain));
    } else if (rest_ != kCarried && HoldsWrittenQuantities(sheet_, layout_, j)) {
      warnings_.push_back(
          fmt::format("{} is not scored, since its numbers have text around them; "
                      "write plain numbers, and a unit belongs in the heading",
                      Mention(j)));
    }
  }

  // For a column of numbers that neither a flag nor the table gives a direction.
  bool IsNoCriterion(size_t j) {
    const std::optional<OddColumn> odd =
        IsInOtherTable(j) ? OddColumn{"it seems to belong to another table", true} : odd_[j];
    if (!odd) return false;
    if (odd->is_plain) {
      warnings_.push_back(
          fmt::format("{} is not scored, since {}; to score it, name it in --min or --max",
                      Mention(j), odd->reason));
    } else if (rest_ != kUnused) {
      warnings_.push_back(
          fmt::format("'*' scores {}, though {}; --ignore leaves it out", Mention(j), odd->reason));
    }
    return odd->is_plain;
  }

  // Columns after an empty one are the table's own if any of them is given a role.
  bool IsInOtherTable(size_t j) const {
    if (!layout_.doubtful_block) return false;
    const auto [start, is_shorter] = *layout_.doubtful_block;
    if (j < start || last_given_ > start) return false;
    if (is_shorter || rest_ == kUnused) return true;

    const uint32_t last_row = layout_.body.back();
    throw InputError(
        sheet_.PlaceOf(layout_.header_row, j),
        fmt::format(
            "{} stands after an empty {}, and may belong to a second table; give --range {} "
            "to leave that out, or --range {} to score it",
            Mention(j), sheet_.transposed() ? "row" : "column",
            NameOf(RangeUpTo(sheet_, layout_, last_row, start)),
            NameOf(RangeUpTo(sheet_, layout_, last_row))));
  }

  // (min) also stands for minutes.
  void WarnOfMinutes(size_t j) {
    if (rest_ != kMaximize || flagged_[j] || plan_.roles[j] != kMinimize ||
        (!layout_.names[j].ends_with("(min)") && !layout_.names[j].ends_with("[min]")))
      return;
    warnings_.push_back(
        fmt::format("column {} is minimised, as its heading says; if that means minutes, name it "
                    "in --min or --max",
                    Quoted(layout_.headings[j])));
  }

  // The first column of text, or else the first that is not scored.
  void ChooseNameColumn() {
    std::vector<ColumnRole>& roles = plan_.roles;
    if (std::ranges::find(roles, kName) != roles.end()) return;
    std::optional<size_t> chosen;
    for (size_t j = roles.size(); j-- > 0;) {
      if (roles[j] != kCarried || flagged_[j]) continue;
      if (required_.contains(j) && columns_[j].text_count == 0) continue;
      if (!chosen || columns_[j].text_count > 0 || columns_[*chosen].text_count == 0) chosen = j;
    }
    if (chosen) roles[*chosen] = kName;
  }

  const Sheet& sheet_;
  const Layout& layout_;
  const std::vector<NumberColumn>& columns_;
  std::vector<std::string>& warnings_;
  std::vector<std::optional<OddColumn>> odd_;
  ColumnPlan plan_;
  std::vector<bool> flagged_;
  std::set<size_t> required_;
  ColumnRole rest_ = kUnused;
  // The last column that a flag or the table itself gives a role.
  size_t last_given_ = 0;
};

}  // namespace

std::optional<size_t> FindColumn(const std::string& name, const Layout& layout) {
  for (const auto& names : {PlainNames(layout), layout.headings}) {
    const auto found = std::ranges::find(names, FoldedName(name), FoldedName);
    if (found != names.end() && !found->empty()) return found - names.begin();
  }
  return IndexOfName(name, PlainNames(layout));
}

size_t ColumnNamed(std::string_view flag, const std::string& name, const Sheet& sheet,
                   const Layout& layout) {
  if (const std::optional<size_t> column = FindColumn(name, layout)) return *column;
  std::vector<std::string> known = PlainNames(layout);
  std::erase(known, "");
  throw InputError(sheet.place(),
                   fmt::format("{}: {}", flag, UnknownName("column", Trimmed(name), known)));
}

std::vector<std::string> ColumnNamesIn(const std::string& list, const Layout& layout) {
  return FindColumn(list, layout) ? std::vector{list} : ItemsOf(list);
}

ColumnPlan PlanColumns(const Sheet& sheet, const Layout& layout,
                       const std::vector<NumberColumn>& columns,
                       std::optional<uint32_t> direction_row, const DecisionTableOptions& options,
                       std::vector<std::string>& warnings) {
  Planner planner(sheet, layout, columns, warnings);
  planner.ReadTableDirections(direction_row);
  planner.ApplyFlag("--min", options.minimize, kMinimize);
  planner.ApplyFlag("--max", options.maximize, kMaximize);
  for (const std::string& list : options.target) {
    for (const Assignment& target : AssignmentsOf("--target", list, "pH=7"))
      planner.ApplyFlag("--target", {target.name}, kMinimize);
  }
  for (const std::string& text : options.require) planner.Excuse(Requirement(text).column);
  planner.ApplyFlag("--ignore", options.ignore, kCarried);
  planner.ApplyFlag("--name", {options.name_column}, kName);
  return planner.Finish();
}

}  // namespace steelyard::tables
