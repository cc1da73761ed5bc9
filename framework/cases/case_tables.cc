#include "framework/cases/case_tables.h"

#include <fmt/format.h>
#include <google/protobuf/descriptor.h>

#include <algorithm>
#include <cmath>

#include "framework/cases/rules.h"
#include "framework/cases/setting.h"
#include "framework/cases/table_items.h"
#include "framework/cases/units.h"
#include "framework/support/message_log.h"
#include "framework/support/text.h"
#include "framework/tables/summary_rows.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using Field = google::protobuf::FieldDescriptor;
using Kind = Syntax::Kind;

constexpr size_t kMostCells = 2'000'000;

// The table reader names the flags of `rank`; here the same settings are fields.
std::string InCaseTerms(std::string message) {
  for (const auto& [flag, field] :
       {std::pair<std::string_view, const char*>{"--decimal point", "decimal: POINT"},
        {"--decimal comma", "decimal: COMMA"},
        {"--decimal", "decimal"},
        {"--header-row", "header_row"},
        {"--delimiter", "delimiter"},
        {"--encoding", "encoding"},
        {"--keep-rows", "keep_rows"},
        {"--range", "range"},
        {"--skip-rows", "skip_rows"},
        {"--sheet", "sheet"}}) {
    for (size_t at = 0; (at = message.find(flag)) != std::string::npos;)
      message.replace(at, flag.size(), field);
  }
  return message;
}

// What the tables of one case share.
struct TableContext {
  InputFiles& files;
  Mistakes& mistakes;
  // The case's, or else the first that a header names.
  std::string currency;
};

class TableReader {
 public:
  TableReader(const Node& entry, TableContext& context) : entry_(entry), context_(context) {
    InputFiles& files = context.files;
    options_.reword = InCaseTerms;
    options_.sheet = entry.Text("sheet");
    options_.range = entry.Text("range");
    options_.encoding = entry.Text("encoding");
    options_.transpose = entry.Number("transpose").value_or(0) != 0;
    for (const Node& row : entry.All("skip_rows"))
      options_.skipped_lines.push_back(static_cast<int>(row.number));
    for (const Node& row : entry.All("keep_rows"))
      options_.kept_lines.push_back(static_cast<int>(row.number));
    for (const Node& name : entry.All("ignore")) options_.expected_names.push_back(name.text);
    for (const Node& renaming : entry.All("columns"))
      options_.expected_names.push_back(renaming.Text("key"));
    if (const std::string& delimiter = entry.Text("delimiter"); !delimiter.empty()) {
      if (delimiter.size() > 1)
        throw InputError(entry.PlaceOf("delimiter"), "delimiter must be one character");
      options_.delimiter = delimiter[0];
    }
    if (entry.Number("decimal").value_or(0) != 0)
      options_.decimal_mark = entry.Text("decimal") == "COMMA" ? ',' : '.';
    if (const auto row = entry.Number("header_row")) options_.header_line = static_cast<int>(*row);
    const std::filesystem::path path = entry.Find("file")->FilePath();
    sheet_ = tables::Sheet::Open(files.Read(path, entry.PlaceOf("file"), kLargestText),
                                 files.SourceOf(path), options_);
    layout_ = tables::FindLayout(*sheet_, options_);
    if (layout_.body.size() * layout_.headings.size() > kMostCells)
      throw InputError(sheet_->place(), "a table in a case can have at most 2,000,000 cells");
    source_ = std::make_shared<Source>(
        Source{path.string(), files.SourceOf(path)->portable_path, layout_.headings, files.log()});
    tables::DropSummaryRows(*sheet_, options_, source_, layout_);
    if (!layout_.footnotes.empty())
      At(layout_.footnotes[0]).Warn("this stands apart at the end, and is taken for a note");
  }

  // Nothing if a header has a mistake. `case_seconds` is the length of the case's unit of time.
  std::optional<std::vector<Syntax>> Items(const Node& list,
                                           std::optional<double> case_seconds) const {
    const std::vector<tables::NumberColumn> numbers =
        ReadNumberColumns(*sheet_, layout_, layout_.body, options_);
    const size_t earlier_mistakes = context_.mistakes.count();
    std::vector<FieldColumn> columns = ReadHeaders(list.type, numbers);
    const bool is_flat = std::ranges::any_of(columns, [](const FieldColumn& column) {
      return IsListOfBlocks(column.destination.path.front());
    });
    for (FieldColumn& column : columns) {
      try {
        ReadUnit(numbers[column.index], case_seconds, column);
        if (is_flat) WarnOfLifeWithoutUnit(column);
        ReadCells(numbers[column.index], column);
      } catch (const InputError& error) {
        context_.mistakes.Add({}, InCaseTerms(error.what()));
      }
    }
    if (context_.mistakes.count() > earlier_mistakes) return std::nullopt;
    context_.files.log()->Note(WhatWasRead(list.name, columns));

    const CellPlaces places = [&](size_t row, int column) { return At(layout_.body[row], column); };
    return GatherItems(std::move(columns), layout_.body.size(), places, context_.mistakes);
  }

 private:
  Place At(size_t row, int column = -1) const {
    if (sheet_->transposed()) return sheet_->PlaceOf(row, std::max(column, 0));
    return {source_, sheet_->LineOf(row), column + 1};
  }

  // Such as: Read 3 rows of meters.csv as sensor_types; took "Tag" for name; left out "Remark".
  std::string WhatWasRead(const std::string& list, const std::vector<FieldColumn>& columns) const {
    constexpr size_t kMostListed = 30;
    std::vector<std::string> taken, left_out;
    for (int index = 0; index < std::ssize(layout_.headings); ++index) {
      const std::string& heading = layout_.headings[index];
      const auto column = std::ranges::find(columns, index, &FieldColumn::index);
      if (column == columns.end()) {
        if (!heading.empty()) left_out.push_back(Quoted(heading));
      } else if (!IsNamedAfterItsField(heading, column->destination)) {
        taken.push_back(Quoted(heading) + " for " + column->destination.path.back()->name());
      }
    }

    std::string text =
        fmt::format("Read {} of {}", Counted(static_cast<double>(layout_.body.size()), "row"),
                    source_->portable_path);
    if (!sheet_->name().empty()) text += fmt::format(", sheet {},", Quoted(sheet_->name()));
    text += " as " + list;
    if (!taken.empty()) text += "; took " + Listed(taken, kMostListed);
    if (!left_out.empty()) text += "; left out " + Listed(left_out, kMostListed);
    return text + ".";
  }

  // NaN if the word is none.
  double GradeOf(const std::string& word) const {
    for (const Node& grade : entry_.All("grades")) {
      if (FoldedName(grade.Text("key")) == FoldedName(word)) return grade.MapValue().number;
    }
    return NAN;
  }

  Place HeadOf(int column) const { return At(layout_.header_row, column); }

  // The case may name a column without its unit, unless that is another column's whole header.
  bool IsCalled(int column, const std::string& name) const {
    const auto is_name = [folded = FoldedName(name)](std::string_view text) {
      return FoldedName(text) == folded;
    };
    const std::string& heading = layout_.headings[column];
    return is_name(heading) || (is_name(SplitOffBrackets(heading).name) &&
                                std::ranges::none_of(layout_.headings, is_name));
  }

  // What `columns` puts in its place keeps the header's unit, unless it has one itself.
  std::string HeaderOf(int column) const {
    const std::string& heading = layout_.headings[column];
    for (const Node& renaming : entry_.All("columns")) {
      if (!IsCalled(column, renaming.Text("key"))) continue;
      const std::string& header = renaming.Text("value");
      const std::string_view unit = SplitOffBrackets(heading).unit;
      const bool keeps_unit = !unit.empty() && SplitOffBrackets(header).unit.empty() &&
                              FoldedName(renaming.Text("key")) != FoldedName(heading);
      return keeps_unit ? fmt::format("{} ({})", header, unit) : header;
    }
    return heading;
  }

  bool HoldsNumbers(int column, const tables::NumberColumn& numbers) const {
    if (numbers.number_count > 0 || numbers.text_count == 0) return true;
    return entry_.Find("grades") != nullptr &&
           std::ranges::any_of(ReadTextColumn(*sheet_, layout_.body, column),
                               [&](const std::string& word) { return !std::isnan(GradeOf(word)); });
  }

  // Reports every header that has a mistake, and returns the others.
  std::vector<FieldColumn> ReadHeaders(const google::protobuf::Descriptor* type,
                                       const std::vector<tables::NumberColumn>& numbers) const {
    std::vector<FieldColumn> columns;
    std::vector<int> unknown;
    const size_t earlier_mistakes = context_.mistakes.count();
    for (int column = 0; column < std::ssize(layout_.headings); ++column) {
      const auto is_this = [&](const Node& name) { return IsCalled(column, name.text); };
      if (std::ranges::any_of(entry_.All("ignore"), is_this)) continue;
      if (layout_.headings[column].empty()) {
        if (numbers[column].number_count + numbers[column].text_count > 0)
          context_.mistakes.Add(HeadOf(column), "this column has cells and no name");
        continue;
      }
      try {
        const bool holds_numbers = HoldsNumbers(column, numbers[column]);
        if (auto found = DestinationOf(HeaderOf(column), type, holds_numbers, HeadOf(column))) {
          columns.push_back({column, std::move(*found)});
        } else {
          unknown.push_back(column);
        }
      } catch (const InputError& error) {
        context_.mistakes.Add({}, error.what());
      }
    }
    if (!unknown.empty() && LiesOnItsSide(type)) {
      throw InputError(HeadOf(unknown.front()),
                       "this table names its fields down the side, so give it transpose: true");
    }
    ReportUnknown(unknown, type);
    if (context_.mistakes.count() == earlier_mistakes) RequireNames(columns, type);
    SendNumbersPastWords(numbers, columns);
    SendSecondNameInwards(type, columns);
    return columns;
  }

  // Most cells of its first column are the names of fields.
  bool LiesOnItsSide(const google::protobuf::Descriptor* type) const {
    constexpr size_t kMostFields = 100;
    if (sheet_->transposed() || layout_.body.size() > kMostFields) return false;
    size_t fields = 0;
    tables::Row row;
    for (const uint32_t index : layout_.body) {
      sheet_->Read(index, row);
      std::string name = AsciiLower(SplitOffBrackets(row[row.FirstFilled()].text).name);
      std::ranges::replace(name, ' ', '_');
      if (type->FindFieldByName(name) != nullptr) ++fields;
    }
    return fields > 1 && 2 * fields >= layout_.body.size();
  }

  void ReportUnknown(const std::vector<int>& unknown,
                     const google::protobuf::Descriptor* type) const {
    std::vector<std::string> names;
    names.reserve(unknown.size());
    for (const int column : unknown) names.push_back(Quoted(layout_.headings[column]));
    for (const int column : unknown) {
      std::string message = DescribeUnknownHeader(HeaderOf(column), type);
      if (column == unknown.back()) {
        message += fmt::format(
            " (ignore: [{}] in the case's table passes over {}, and `columns` gives a header "
            "another meaning)",
            fmt::join(names, ", "), unknown.size() > 1 ? "these columns" : "this column");
      }
      context_.mistakes.Add(HeadOf(column), message);
    }
  }

  // Or else each row would be told that it has no name.
  void RequireNames(const std::vector<FieldColumn>& columns,
                    const google::protobuf::Descriptor* type) const {
    for (int i = 0; i < type->field_count() && !layout_.body.empty(); ++i) {
      const Field* wanted = type->field(i);
      const FieldRules& rules = RulesOf(wanted);
      const auto fills_it = [&](const FieldColumn& column) {
        return column.destination.path.front() == wanted;
      };
      if (!rules.required() || !rules.unique() || wanted->is_repeated() ||
          std::ranges::any_of(columns, fills_it))
        continue;
      context_.mistakes.Add(
          At(layout_.header_row),
          fmt::format("the table needs a column {}",
                      Quoted(rules.headers().empty() ? wanted->name() : rules.headers(0))));
    }
  }

  // An item and its inner list may both have a field of one name, one for words and one for
  // numbers. Where the table fills that list, the cells tell which is meant.
  static void SendNumbersPastWords(const std::vector<tables::NumberColumn>& numbers,
                                   std::vector<FieldColumn>& columns) {
    for (FieldColumn& column : columns) {
      const tables::NumberColumn& cells = numbers[column.index];
      if (column.destination.field()->enum_type() == nullptr ||
          cells.number_count <= cells.text_count)
        continue;
      for (const FieldColumn& other : columns) {
        const Field* list = other.destination.path.front();
        if (!IsListOfBlocks(list)) continue;
        if (const auto inner = NamesakeIn(list, column.destination)) column.destination = *inner;
      }
    }
  }

  // Beside a column "Decision", one that is headed "Name" names the options.
  void SendSecondNameInwards(const google::protobuf::Descriptor* type,
                             std::vector<FieldColumn>& columns) const {
    for (FieldColumn& column : columns) {
      const auto is_rival = [&](const FieldColumn& other) {
        return &other != &column && other.destination.path == column.destination.path;
      };
      if (!RulesOf(column.destination.path.front()).unique() ||
          std::ranges::none_of(columns, is_rival))
        continue;
      if (auto inner = InnerDestinationOf(HeaderOf(column.index), type, HeadOf(column.index)))
        column.destination = std::move(*inner);
    }
  }

  // A workbook stores 8:00 as a third of a day, whatever the header says.
  static bool HoldsDurationsFor(const tables::NumberColumn& numbers, const FieldColumn& column) {
    const Field* target = column.destination.field();
    return numbers.holds_durations && !target->is_repeated() &&
           ParseUnit(RulesOf(target).unit()).value_or(Unit()).IsTime();
  }

  // `columns` may name a header with its brackets, which then need not hold a unit. If they hold
  // one that suits the field, the figures are in that unit, whatever the column is called now.
  void TakeUnitOfRenamedHeader(std::optional<double> case_seconds, FieldColumn& column) const {
    const std::string& heading = layout_.headings[column.index];
    Destination with_unit = column.destination;
    with_unit.unit = SplitOffBrackets(heading).unit;
    if (HeaderOf(column.index) == heading || with_unit.path.back()->is_map()) return;
    try {
      FactorOfHeader(with_unit, case_seconds, HeadOf(column.index));
      column.destination = std::move(with_unit);
    } catch (const InputError&) {
      const Field* target = with_unit.field();
      if (ParseUnit(RulesOf(target).unit()).value_or(Unit()).time_power == 0) return;
      HeadOf(column.index)
          .Warn(fmt::format("{} is not converted, so the figures count in the unit of {} ({})",
                            Quoted(with_unit.unit), target->name(), RulesOf(target).unit()));
    }
  }

  void ReadUnit(const tables::NumberColumn& numbers, std::optional<double> case_seconds,
                FieldColumn& column) const {
    if (HoldsDurationsFor(numbers, column)) column.destination.unit = "days";
    if (column.destination.unit.empty()) TakeUnitOfRenamedHeader(case_seconds, column);
    const std::string& unit = column.destination.unit;
    column.factor = FactorOfHeader(column.destination, case_seconds, HeadOf(column.index));
    // Cells such as 2% are shares already.
    if (numbers.unit == "%" && IsNumeric(column.destination.field()) &&
        (unit.starts_with('%') || AsciiLower(unit).starts_with("percent")))
      column.factor *= 100;

    if (RulesOf(column.destination.path.back()).flat()) column.factor *= MoneyFactorOfKey(column);
    if (!RulesOf(column.destination.field()).unit().starts_with("money")) return;
    const std::string currency = ParseUnit(unit).value_or(Unit()).currency;
    if (context_.currency.empty()) context_.currency = currency;
    if (!currency.empty() && currency != context_.currency) {
      HeadOf(column.index)
          .Warn(fmt::format("this is in {}, and other money of the case is in {}; currencies are "
                            "not converted",
                            currency, context_.currency));
    }
  }

  // A flat list is the plant's own, and was not written in the model's units. Hours that are read
  // as days are too plausible for any other warning.
  void WarnOfLifeWithoutUnit(const FieldColumn& column) const {
    const FieldRules& rules = RulesOf(column.destination.field());
    const bool is_life = rules.has_usual() || !rules.inverse_of().empty();
    const bool has_fixed_unit = ParseUnit(rules.unit()).value_or(Unit()).seconds.has_value();
    if (!is_life || !has_fixed_unit || !column.destination.unit.empty()) return;
    HeadOf(column.index)
        .Warn(fmt::format("the header gives no unit, so this is read as {}; write the unit in it",
                          Quoted(HeaderOf(column.index) + " (" + rules.unit() + ")")));
  }

  // A named number has no unit to convert to. But a price in kEUR would be shown as so many EUR.
  // Only known currencies count, since kBTU looks the same.
  double MoneyFactorOfKey(const FieldColumn& column) const {
    const std::string header = HeaderOf(column.index);
    const std::optional<Unit> unit = ParseUnit(SplitOffBrackets(header).unit);
    const bool key_says_unit = !SplitOffBrackets(column.destination.key).unit.empty();
    if (key_says_unit || !unit || !unit->is_money || unit->time_power != 0) return 1;
    const std::string& code = unit->currency;
    const bool is_known = code.empty() || code == "EUR" || code == "USD" || code == "GBP" ||
                          code == context_.currency;
    return is_known ? unit->factor : 1;
  }

  void ReadCells(const tables::NumberColumn& numbers, FieldColumn& column) const {
    column.cells = ReadTextColumn(*sheet_, layout_.body, column.index);
    const Field* target = column.destination.field();
    if (!IsNumeric(target) || target->is_repeated()) return;

    if (numbers.doubt) throw InputError(*numbers.doubt);
    if (numbers.date_count > 0)
      throw InputError(HeadOf(column.index), "these cells are dates, and numbers are needed");
    if (!numbers.warning.empty() && !HoldsDurationsFor(numbers, column))
      sheet_->place().Warn(InCaseTerms(numbers.warning));
    for (size_t row = 0; row < column.cells.size(); ++row) {
      std::string& cell = column.cells[row];
      if (cell.empty()) continue;
      const double number = std::isnan(numbers.values[row]) ? GradeOf(cell) : numbers.values[row];
      if (!std::isnan(number)) cell = fmt::format("{}", number);
    }
  }

  const Node& entry_;
  TableContext& context_;
  tables::TableOptions options_;
  std::unique_ptr<tables::Sheet> sheet_;
  tables::Layout layout_;
  std::shared_ptr<const Source> source_;
};

// The settings of the plugin that `block` belongs to; null if it is one of the host's.
const Node* SettingsAround(const Node& block, const Node& node, const Node* settings = nullptr) {
  if (node.plugin != nullptr) settings = &node;
  if (&node == &block) return settings;
  for (const std::vector<Node>& group : node.groups) {
    for (const Node& child : group) {
      if (const Node* found = SettingsAround(block, child, settings)) return found;
    }
  }
  return nullptr;
}

// Returns whether the list got its items.
bool FillIn(Node& entry, Node& root, Binder& binder, TableContext& context) {
  const size_t earlier_mistakes = context.mistakes.count();
  EnforceRules(entry, context.mistakes);
  if (!entry.Usable() || context.mistakes.count() > earlier_mistakes) return false;

  const std::string setting = entry.Text("field") + "=";
  std::string_view rest = setting;
  const Place& place = entry.PlaceOf("field");
  const std::optional<Target> target = FindTarget(rest, place, root, binder);
  if (!target) return false;
  const Node& list = target->blank;
  if (!rest.empty() || target->index || !list.IsList() || list.type == nullptr ||
      list.name == "tables")
    throw InputError(place, "field must lead to a list of blocks, and " + list.name + " is none");

  const auto case_seconds = SecondsOfTimeUnit(SettingsAround(target->parent, root), root);
  auto items = TableReader(entry, context).Items(list, case_seconds);
  if (!items) return false;
  Syntax block;
  block.children.push_back({list.name, place, Kind::kList, "", std::move(*items)});
  binder.BindFields(block, target->parent);
  return true;
}

}  // namespace

bool FillInTables(Node& root, Binder& binder, InputFiles& files, Mistakes& mistakes) {
  std::vector<Node> entries(root.All("tables").begin(), root.All("tables").end());
  root.Erase("tables");
  TableContext context{files, mistakes, ParseUnit(root.Text("currency")).value_or(Unit()).currency};
  std::vector<std::string> unfilled;
  for (Node& entry : entries) {
    // A table for an item of an unfilled list would only be told that there is no such item.
    const auto lies_inside = [&](const std::string& list) {
      return entry.Text("field").starts_with(list + "[");
    };
    if (std::ranges::any_of(unfilled, lies_inside)) continue;
    try {
      if (FillIn(entry, root, binder, context)) continue;
    } catch (const InputError& error) {
      mistakes.Add({}, InCaseTerms(error.what()));
    }
    unfilled.push_back(entry.Text("field"));
  }
  return unfilled.empty();
}

}  // namespace steelyard
