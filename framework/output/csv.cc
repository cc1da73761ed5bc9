#include <fcntl.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <span>

#include "framework/output/csv_sink.h"
#include "framework/output/spreadsheet.h"
#include "framework/support/output_file.h"
#include "framework/support/parallel.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

// Makes the lines of some rows. In the order of rank, each of their cells is a cache miss.
class CsvBlockMaker {
 public:
  explicit CsvBlockMaker(const Outcome& outcome) : outcome_(outcome) {}

  // Valid until the next call.
  std::string_view LinesOf(std::span<const uint32_t> rows) {
    // Column by column, the misses overlap, and stay within a few pages.
    const size_t width = outcome_.metrics.size();
    values_.resize(rows.size() * width);
    for (size_t j = 0; j < width; ++j) {
      const double* column = outcome_.metrics[j].data();
      for (size_t i = 0; i < rows.size(); ++i) values_[i * width + j] = column[rows[i]];
    }

    constexpr size_t kRowsAhead = 8;
    sink_.Clear();
    for (size_t i = 0; i < rows.size(); ++i) {
      if (i + kRowsAhead < rows.size()) Prefetch(rows[i + kRowsAhead]);
      EmitRow(outcome_, rows[i], sink_,
              [own = values_.data() + i * width](size_t j) { return own[j]; });
      sink_.EndRow();
    }
    return sink_.text();
  }

 private:
  // GCC drops a call that does nothing but prefetch.
  [[gnu::always_inline]] void Prefetch(size_t row) const {
    __builtin_prefetch(&outcome_.ranks[row]);
    __builtin_prefetch(&outcome_.names[row]);
    __builtin_prefetch(&outcome_.scores[row]);
    for (const ChoiceColumn& column : outcome_.choices) {
      if (column.picks.empty()) __builtin_prefetch(&column.labels[row]);
    }
  }

  const Outcome& outcome_;
  std::vector<double> values_;
  CsvSink sink_;
};

// Each thread takes the next block, makes it, and writes it when its turn has come. The threads so
// fall out of step, and one writes while the others make.
void WriteCsvRows(const Outcome& outcome, std::FILE* stream) {
  constexpr size_t kCellsPerBlock = 50'000, kMostThreads = 8;
  const size_t block_rows =
      1 + kCellsPerBlock / (3 + outcome.choices.size() + outcome.metrics.size());
  const size_t block_count = (outcome.order.size() + block_rows - 1) / block_rows;
  size_t taken = 0, written = 0;
  bool failed = false;
  std::mutex mutex;
  std::condition_variable turn;

  const auto work = [&] {
    CsvBlockMaker maker(outcome);
    std::unique_lock lock(mutex);
    while (!failed && taken < block_count) {
      const size_t block = taken++;
      lock.unlock();
      const auto rest = std::span(outcome.order).subspan(block * block_rows);
      const std::string_view lines = maker.LinesOf(rest.first(std::min(rest.size(), block_rows)));
      lock.lock();
      turn.wait(lock, [&] { return failed || written == block; });
      if (failed) return;
      Write(stream, lines);
      // The disk may as well start now, so that the sync at the end has little to wait for. That
      // sync also reports any error.
      if (block + 1 < block_count) sync_file_range(fileno(stream), 0, 0, SYNC_FILE_RANGE_WRITE);
      ++written;
      turn.notify_all();
    }
  };
  ParallelFor(std::min(block_count, kMostThreads), [&](size_t) {
    try {
      work();
    } catch (...) {
      const std::lock_guard lock(mutex);
      failed = true;
      turn.notify_all();
      throw;
    }
  });
}

}  // namespace

void WriteCsv(const Outcome& outcome, std::FILE* stream) {
  CsvSink header;
  EmitHeadings(outcome, header);
  header.EndRow();
  // Without a byte-order mark Excel takes the file for the local code page.
  const bool ascii = IsAscii(header.text()) && std::ranges::all_of(outcome.names, IsAscii) &&
                     std::ranges::all_of(outcome.choices,
                                         [](const ChoiceColumn& column) {
                                           return std::ranges::all_of(column.labels, IsAscii);
                                         }) &&
                     std::ranges::all_of(outcome.result.shortlist(), [&](const auto& entry) {
                       return !HasLabelColumns(outcome) || IsAscii(entry.reason());
                     });
  if (!ascii) Write(stream, "\xEF\xBB\xBF");
  Write(stream, header.text());
  WriteCsvRows(outcome, stream);
}

}  // namespace steelyard
