// CSV and its kin. Only the start of each record is kept; cells are split on demand, so that a
// million rows cost little more memory than the file.

#include <algorithm>
#include <bit>
#include <cstring>
#include <map>

#include "framework/support/text.h"
#include "framework/tables/sheet.h"

namespace steelyard::tables {
namespace {

constexpr size_t kNone = std::string_view::npos;

constexpr size_t kStretch = 64;

// Bit i is set if byte i of a stretch is `wanted` (Warren, Hacker's Delight, 6-1).
uint64_t PlacesOf(char wanted, const char* stretch) {
  constexpr uint64_t kOnes = 0x0101010101010101, kLowBits = 0x7F * kOnes;
  uint64_t places = 0;
#pragma GCC unroll 8
  for (size_t at = 0; at < kStretch; at += 8) {
    uint64_t word = 0;
    std::memcpy(&word, stretch + at, 8);
    if (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
    word ^= static_cast<uint8_t>(wanted) * kOnes;
    const uint64_t zero_bytes = ~(((word & kLowBits) + kLowBits) | word | kLowBits);
    // The product gathers the top bits of the eight bytes in its own top byte.
    places |= (zero_bytes * 0x0002040810204081) >> 56 << at;
  }
  return places;
}

// The index of the quote that closes the one at `open`, or kNone.
size_t ClosingQuote(std::string_view text, size_t open) {
  size_t at = text.find('"', open + 1);
  while (at != kNone && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

// The one that splits the most lines into the same number of cells. A comma loses a draw, since it
// also stands inside numbers.
char GuessDelimiter(std::string_view text) {
  constexpr size_t kSampleLines = 200;
  char best = ',';
  size_t most_lines = 0;
  for (const char candidate : {'\t', ';', ',', '|'}) {
    std::map<size_t, size_t> lines_by_count;
    size_t count = 0;
    for (size_t at = 0, lines = 0; at <= text.size() && lines < kSampleLines; ++at) {
      if (at == text.size() || text[at] == '\n') {
        if (count > 0) ++lines_by_count[count];
        count = 0;
        ++lines;
      } else if (text[at] == candidate) {
        ++count;
      } else if (text[at] == '"' &&
                 (at == 0 || std::string_view("\n\t;,|").find(text[at - 1]) != kNone)) {
        at = std::min(ClosingQuote(text, at), text.size() - 1);
      }
    }
    for (const auto& [cells, lines] : lines_by_count) {
      if (lines <= most_lines) continue;
      most_lines = lines;
      best = candidate;
    }
  }
  return best;
}

class DelimitedSheet : public Sheet {
 public:
  DelimitedSheet(std::string text, const std::shared_ptr<const Source>& source,
                 std::optional<char> delimiter)
      : Sheet(source), text_(std::move(text)) {
    if (!text_.ends_with('\n')) text_ += '\n';
    // Excel's hint, such as sep=; on the first line.
    const size_t quotes = text_.starts_with('"') ? 1 : 0;
    size_t start = 0;
    if (AsciiLower(text_.substr(quotes, 4)) == "sep=" && text_[quotes + 4] != '\n') {
      if (!delimiter) delimiter = text_[quotes + 4];
      start = text_.find('\n') + 1;
    }
    delimiter_ = delimiter ? *delimiter : GuessDelimiter(text_);
    IndexRecords(start);
  }

  size_t row_count() const override { return starts_.size() - 1; }
  char delimiter() const override { return delimiter_; }
  int LineOf(size_t row) const override { return static_cast<int>(lines_[row]); }
  CellRange RangeOf(size_t first_row, size_t last_row, size_t first_column,
                    size_t last_column) const override {
    return {static_cast<int>(first_row + 1), static_cast<int>(last_row + 1), first_column,
            last_column};
  }

  bool IsEmpty(size_t row) const override {
    // A letter or a digit near the start settles it without splitting the row.
    const std::string_view record(text_.data() + starts_[row], starts_[row + 1] - starts_[row]);
    return std::ranges::none_of(record, [](unsigned char c) { return std::isalnum(c) != 0; }) &&
           Sheet::IsEmpty(row);
  }

  void Read(size_t row, Row& out) const override { ReadUpTo(row, kMostColumns, out); }

  void ReadUpTo(size_t row, size_t column, Row& out) const override {
    if (!out.storage.empty()) out.storage.clear();
    const std::string_view record(text_.data() + starts_[row], starts_[row + 1] - starts_[row] - 1);
    out.cells.clear();
    // A shorter record cannot have too many cells.
    const bool is_ordinary =
        record.size() < kMostColumns && starts_[row + 1] + kStretch <= text_.size();
    if (column >= kMostColumns && is_ordinary && record.find('"') == kNone)
      return SplitUnquoted(record, out.cells);

    for (size_t at = 0; at <= record.size() && out.cells.size() <= column; ++at) {
      if (out.cells.size() == kMostColumns)
        throw InputError({place().source, LineOf(row)}, "a table can have at most 16,384 columns");
      const size_t start = at;
      const size_t open = SkipSpaces(record, at);
      const bool quoted = open < record.size() && record[open] == '"';
      const size_t close = quoted ? ClosingQuote(record, open) : at;
      for (at = close; at < record.size() && record[at] != delimiter_;) ++at;
      std::string_view text = record.substr(start, at - start);
      // Anything after the closing quote means that the quotes were part of the text.
      if (quoted && SkipSpaces(record, close + 1) == at) {
        text = Unescaped(record.substr(open + 1, close - open - 1), out);
      }
      out.cells.emplace_back().text = Bare(text);
    }
  }

 private:
  [[gnu::always_inline]] static std::string_view Bare(std::string_view text) {
    // The mark that keeps a spreadsheet from running it.
    if (text.starts_with('\'') && LooksLikeFormula(text)) text.remove_prefix(1);
    return Trimmed(text);
  }

  // A test of each byte would be a branch that the cells' lengths make unpredictable. A stretch of
  // bytes after the record must be there to read.
  void SplitUnquoted(std::string_view record, std::vector<Cell>& cells) const {
    const char* start = record.data();
    const auto end_cell = [&](const char* end) __attribute__((always_inline)) {
      cells.emplace_back().text = Bare({start, end});
      start = end + 1;
    };
    for (size_t at = 0; at < record.size(); at += kStretch) {
      uint64_t places = PlacesOf(delimiter_, record.data() + at);
      if (const size_t left = record.size() - at; left < kStretch)
        places &= (uint64_t{1} << left) - 1;
      for (; places != 0; places &= places - 1)
        end_cell(record.data() + at + std::countr_zero(places));
    }
    end_cell(record.data() + record.size());
  }

  size_t SkipSpaces(std::string_view text, size_t at) const {
    while (at < text.size() && text[at] == ' ' && delimiter_ != ' ') ++at;
    return at;
  }

  static std::string_view Unescaped(std::string_view text, Row& row) {
    if (text.find('"') == kNone) return text;
    std::string& plain = row.storage.emplace_back();
    for (size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) plain += text[i];
    return plain;
  }

  // A quote opens a cell only at the cell's start: 6" pipe is plain text.
  bool OpensCell(size_t quote, size_t record_start) const {
    while (quote > record_start && text_[quote - 1] == ' ' && delimiter_ != ' ') --quote;
    return quote == record_start || text_[quote - 1] == delimiter_;
  }

  void IndexRecords(size_t start) {
    const std::string_view text = text_;
    uint32_t line = start > 0 ? 2 : 1;
    // A guess from the first lines saves copying as the lists grow.
    const std::string_view sample = text.substr(0, 1 << 16);
    const size_t likely_rows = std::min<size_t>(
        kMostRows, (std::ranges::count(sample, '\n') + 1) * text.size() / sample.size());
    starts_.reserve(likely_rows + likely_rows / 8);
    lines_.reserve(starts_.capacity());

    size_t quote = text.find('"', start);
    while (start < text.size()) {
      if (starts_.size() == kMostRows)
        throw InputError(place(), "a table can have at most 20,000,000 rows");
      starts_.push_back(static_cast<uint32_t>(start));
      lines_.push_back(line++);
      size_t end = text.find('\n', start);
      for (; quote < end; quote = text.find('"', quote + 1)) {
        if (!OpensCell(quote, start)) continue;
        quote = ClosingQuote(text, quote);
        if (quote == kNone) {
          throw InputError({place().source, static_cast<int>(line - 1)},
                           "a quote opens a cell here and is never closed");
        }
        for (; end < quote; end = text.find('\n', end + 1)) ++line;
      }
      start = end + 1;
    }
    starts_.push_back(static_cast<uint32_t>(text.size()));
  }

  std::string text_;
  char delimiter_ = ',';
  // One more than there are records.
  std::vector<uint32_t> starts_;
  std::vector<uint32_t> lines_;
};

}  // namespace

std::unique_ptr<Sheet> OpenDelimited(std::string text, const std::shared_ptr<const Source>& source,
                                     std::optional<char> delimiter) {
  return std::make_unique<DelimitedSheet>(std::move(text), source, delimiter);
}

}  // namespace steelyard::tables
