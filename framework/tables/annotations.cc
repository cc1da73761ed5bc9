#include "framework/tables/annotations.h"

#include <algorithm>
#include <array>
#include <set>

#include "framework/support/text.h"
#include "framework/tables/number_cell.h"
#include "framework/tables/sample.h"
#include "framework/tables/vocabulary.h"

namespace steelyard::tables {
namespace {

bool IsOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<Annotation> Labelled(std::string_view text) {
  std::string label = AsciiLower(text);
  if (label.ends_with(':')) label.pop_back();
  if (IsOneOf(label, {"direction", "directions"})) return Annotation::kDirection;
  if (IsOneOf(label, {"weight", "weights"})) return Annotation::kWeight;
  if (IsOneOf(label, {"priority", "priorities"})) return Annotation::kPriority;
  if (label == "indifference") return Annotation::kIndifference;
  if (label == "preference") return Annotation::kPreference;
  if (IsOneOf(label, {"total", "totals", "grand total", "sum", "average", "mean"}))
    return Annotation::kTotal;
  return std::nullopt;
}

bool NamesStatistic(std::string_view label) {
  return std::ranges::any_of(std::array{Term::kTotal, Term::kMean, Term::kSpread, Term::kExtreme},
                             [&](Term term) { return IsTerm(label, term); });
}

// These say a direction and nothing else, where "cost" may as well be a heading.
std::optional<bool> ReadPlainDirection(std::string_view lower) {
  if (IsOneOf(lower, {"max", "maximize", "maximise", "+"})) return true;
  if (IsOneOf(lower, {"min", "minimize", "minimise"})) return false;
  return std::nullopt;
}

// What stands before the brackets that end a heading, and what stands in them. The latter is empty
// if there are none. The full-width ones are what a Chinese or Japanese keyboard types.
std::pair<std::string_view, std::string_view> SplitAtLastBrackets(std::string_view heading) {
  size_t end = 0, open = 0, start = 0;
  for (const std::string_view closing : {")", "]", "）", "］"}) {
    if (heading.ends_with(closing)) end = heading.size() - closing.size();
  }
  for (const std::string_view opening : {"(", "[", "（", "［"}) {
    const size_t at = heading.rfind(opening);
    if (at == std::string_view::npos || at < open) continue;
    open = at;
    start = at + opening.size();
  }
  if (open == 0 || end == 0) return {heading, ""};
  return {heading.substr(0, open), heading.substr(start, end - start)};
}

}  // namespace

std::optional<bool> ReadDirection(std::string_view word) {
  const std::string lower = AsciiLower(Trimmed(word));
  if (const std::optional<bool> plain = ReadPlainDirection(lower)) return plain;
  // "cost (EUR)" is a heading.
  if (lower.find_first_of("([") != std::string::npos) return std::nullopt;
  if (IsTerm(word, Term::kMore)) return true;
  if (lower == "-" || IsTerm(word, Term::kLess)) return false;
  return std::nullopt;
}

std::optional<bool> ReadDirectionCell(const Cell& cell) {
  const double number = ReadNumber(cell).with_point;
  if (number == 1 || cell.text == "B") return true;
  if (number == -1 || cell.text == "C" || cell.text == "NB") return false;
  return ReadDirection(cell.text);
}

bool IsDirectionRow(const Row& row, const std::vector<size_t>& number_columns) {
  // Letters may be grades, and a dash a missing value, unless the label says what the row is.
  const bool labelled = HasTerm(row[row.FirstFilled()].text, Term::kDirection);
  size_t words = 0, minutes = 0, others = 0;
  for (const size_t j : number_columns) {
    const Cell cell = row[j];
    // A label may stand in a column that numbers the rows.
    if (cell.text.empty() || (labelled && j == row.FirstFilled())) continue;
    if (HoldsNumber(cell) || !(labelled ? ReadDirectionCell(cell) : ReadDirection(cell.text)))
      return false;
    if (cell.text == "min") ++minutes;
    ++(cell.text == "-" ? others : words);
  }
  // Among units, min stands for minutes and a dash for none.
  const bool may_be_units = !labelled && words == minutes && others > 0;
  return words > 0 && !may_be_units;
}

std::optional<bool> TakeDirection(std::string& heading) {
  const auto [name, word] = SplitAtLastBrackets(heading);
  // [-] marks a number without a unit.
  // And "flow (maximum)" or "Wartung (Kosten)" says what is measured, not what is wanted.
  const bool is_wish = ReadPlainDirection(AsciiLower(Trimmed(word))) ||
                       IsOneOf(AsciiLower(Trimmed(word)), {"cost", "benefit", "↑", "↓"}) ||
                       word.ends_with("better") || word.ends_with("eneficial");
  const std::optional<bool> direction =
      word.size() > 1 && is_wish ? ReadDirection(word) : std::nullopt;
  if (direction) heading = std::string(Trimmed(name));
  return direction;
}

std::optional<Annotation> AnnotationOf(const Row& row) {
  std::vector<std::string> words;
  for (const Cell& cell : row.cells) {
    if (!cell.text.empty()) words.push_back(AsciiLower(cell.text));
  }
  if (words.empty()) return std::nullopt;
  // A header may well begin with "weight", but it goes on with words.
  const bool numbers = std::all_of(words.begin() + 1, words.end(), [](const std::string& word) {
    return word.find_first_of("0123456789") < 5 &&
           word.find_first_of("abcdfghijklmnopqrstuvwxyz") == std::string::npos;
  });
  const bool directions = std::all_of(words.begin() + 1, words.end(), ReadDirection);
  const std::optional<Annotation> labelled = Labelled(words.front());
  if (labelled && words.size() > 1 &&
      (labelled == Annotation::kDirection
           ? std::any_of(words.begin() + 1, words.end(), ReadDirection)
           : numbers)) {
    return labelled;
  }
  // Dashes alone are missing values, and "cost" beside "benefit" alone may be a header.
  // After EUR, min stands for minutes.
  if (!directions || (row.FirstFilled() > 0 && !ReadDirection(words[0]) && LooksLikeUnit(words[0])))
    return std::nullopt;
  const bool plain = std::ranges::any_of(
      words, [](const std::string& word) { return ReadPlainDirection(word).has_value(); });
  const auto kinds = std::ranges::count_if(
      words, [](const std::string& word) { return word != "-" && ReadDirection(word); });
  if (plain || kinds > 2) return Annotation::kDirection;
  return std::nullopt;
}

AnnotationRows TakeAnnotationRows(const Sheet& sheet, const std::vector<int>& kept_lines,
                                  Layout& layout) {
  std::vector<uint32_t>& body = layout.body;
  const std::vector<size_t> number_columns = ColumnsOfNumbers(sheet, body);
  AnnotationRows found;
  std::set<uint32_t> taken;
  Row row;
  // Says whether the search goes on past this row, as it does past a statistic.
  const auto take = [&](uint32_t index) {
    if (std::ranges::count(kept_lines, sheet.LineOf(index)) > 0 || taken.contains(index))
      return false;
    ReadRow(sheet, layout, index, row);
    std::optional<Annotation> kind = AnnotationOf(row);
    // Above the header, "Costs" over some of the columns heads a group.
    const bool may_head_groups =
        index < layout.header_row && CountWords(row, number_columns) < number_columns.size();
    if (!kind && !may_head_groups && IsDirectionRow(row, number_columns))
      kind = Annotation::kDirection;
    if (!kind || kind == Annotation::kTotal) return NamesStatistic(row[row.FirstFilled()].text);
    found.emplace(*kind, index);
    taken.insert(index);
    return true;
  };

  for (const uint32_t index : layout.preamble) take(index);
  for (size_t i = 0; i < body.size() && take(body[i]);) ++i;
  for (size_t i = body.size(); i > 0 && take(body[i - 1]);) --i;
  if (!taken.empty()) std::erase_if(body, [&](uint32_t index) { return taken.contains(index); });
  return found;
}

}  // namespace steelyard::tables
