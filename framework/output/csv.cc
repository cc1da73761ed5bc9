#include <algorithm>
#include <array>
#include <charconv>

#include "framework/output/spreadsheet.h"
#include "framework/support/output_file.h"
#include "framework/support/parallel.h"
#include "framework/tables/sheet.h"

namespace steelyard {
namespace {

class CsvSink {
 public:
  void Text(std::string_view cell) {
    // Semicolons and tabs too: a spreadsheet in another locale would split there.
    const bool quoted = std::ranges::any_of(
        cell, [](char c) { return c == ',' || c == ';' || c == '"' || (c >= 0 && c < ' '); });
    if (quoted) text += '"';
    if (tables::LooksLikeFormula(cell)) text += '\'';
    if (quoted) {
      for (const char byte : cell) text.append(byte == '"' ? 2 : 1, byte);
      text += '"';
    } else {
      text += cell;
    }
    Blank();
  }

  void Number(double value) {
    std::array<char, 32> digits;
    // A rank of 100000 is not to become 1e+05.
    const bool whole =
        std::abs(value) < 1e15 && value == static_cast<double>(static_cast<int64_t>(value));
    char* end = whole ? std::to_chars(digits.begin(), digits.end(), static_cast<int64_t>(value)).ptr
                      : std::to_chars(digits.begin(), digits.end(), value).ptr;
    *end = ',';
    text.append(digits.data(), end + 1 - digits.data());
  }

  void Blank() { text += ','; }
  void EndRow() { text.back() = '\n'; }

  std::string text;
};

bool IsAscii(const std::string& text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

// The rows come in an order that is random in memory.
void Prefetch(const Outcome& outcome, size_t row) {
  __builtin_prefetch(&outcome.names[row]);
  __builtin_prefetch(&outcome.ranks[row]);
  __builtin_prefetch(&outcome.scores[row]);
  for (const std::vector<double>& column : outcome.metrics) __builtin_prefetch(&column[row]);
}

}  // namespace

void WriteCsv(const Outcome& outcome, std::FILE* stream) {
  CsvSink header;
  EmitHeadings(outcome, header);
  header.EndRow();
  // Without a byte-order mark Excel takes the file for the local code page.
  const bool ascii = IsAscii(header.text) && std::ranges::all_of(outcome.names, IsAscii) &&
                     std::ranges::all_of(outcome.choices, [](const ChoiceColumn& column) {
                       return std::ranges::all_of(column.labels, IsAscii);
                     });
  if (!ascii) Write(stream, "\xEF\xBB\xBF");
  Write(stream, header.text);

  constexpr size_t kRowsPerPiece = 2048;
  const std::vector<uint32_t>& order = outcome.order;
  std::vector<CsvSink> pieces(16);
  for (size_t first = 0; first < order.size(); first += pieces.size() * kRowsPerPiece) {
    ParallelFor(pieces.size(), [&](size_t piece) {
      // On the stack, so that threads do not share a cache line through the strings' sizes.
      CsvSink sink = std::move(pieces[piece]);
      sink.text.clear();
      const size_t start = first + piece * kRowsPerPiece;
      for (size_t i = start; i < std::min(start + kRowsPerPiece, order.size()); ++i) {
        if (i + 2 < order.size()) Prefetch(outcome, order[i + 2]);
        EmitRow(outcome, order[i], sink);
        sink.EndRow();
      }
      pieces[piece] = std::move(sink);
    });
    for (const CsvSink& piece : pieces) Write(stream, piece.text);
  }
}

}  // namespace steelyard
