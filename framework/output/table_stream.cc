#include "framework/output/table_stream.h"

#include <cmath>
#include <fstream>

#include "framework/loader/host_module.h"
#include "framework/output/csv_sink.h"
#include "framework/output/sheet_names.h"
#include "framework/output/xlsx_details.h"
#include "framework/support/output_file.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

constexpr size_t kStreamBlock = size_t{1} << 16;

// Moves the content of a file back, block by block from its end, to make room for `start`.
void Prepend(std::string_view start, const std::filesystem::path& path) {
  std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
  std::string block;
  for (size_t end = std::filesystem::file_size(path); end > 0; end -= block.size()) {
    block.resize(std::min(end, kStreamBlock));
    const auto from = static_cast<std::streamoff>(end - block.size());
    file.seekg(from).read(block.data(), std::ssize(block));
    file.seekp(from + std::ssize(start)).write(block.data(), std::ssize(block));
  }
  if (!file.seekp(0).write(start.data(), std::ssize(start)).flush())
    throw Failure("cannot write the byte-order mark");
}

class CsvStream : public TableStream {
 public:
  CsvStream(std::FILE* stream, std::filesystem::path path)
      : stream_(stream), path_(std::move(path)) {}

  void Text(std::string_view text) override { sink_.Text(text); }
  void Number(double value) override {
    if (std::isnan(value)) return sink_.Blank();
    std::isfinite(value) ? sink_.Number(value) : sink_.Text(value > 0 ? "Infinity" : "-Infinity");
  }
  void EndRow() override {
    sink_.EndRow();
    if (sink_.text().size() >= kStreamBlock) WriteBlock();
  }
  void Close() override {
    WriteBlock();
    Flush(stream_);
    // Without a byte-order mark Excel takes the file for the local code page.
    if (!ascii_) Prepend("\xEF\xBB\xBF", path_);
  }

 private:
  void WriteBlock() {
    ascii_ = ascii_ && IsAscii(sink_.text());
    Write(stream_, sink_.text());
    sink_.Clear();
  }

  std::FILE* stream_;
  std::filesystem::path path_;
  CsvSink sink_;
  bool ascii_ = true;
};

class XlsxStream : public TableStream {
 public:
  explicit XlsxStream(Workbook* book) : book_(book) {}

  void Text(std::string_view text) override { AddAnyText(text, WithRoom()); }
  void Number(double value) override { AddAnyNumber(value, WithRoom()); }
  void EndRow() override {
    book_->EndRow();
    ++row_count_;
  }
  void Close() override {
    book_->FitColumns();
    book_->Close();
  }

  Workbook& WithRoom() {
    if (row_count_ == kMostSheetRows)
      throw Failure("a worksheet holds 1,048,576 rows; write .csv instead");
    return *book_;
  }

 private:
  std::unique_ptr<Workbook> book_;
  size_t row_count_ = 0;
};

}  // namespace

std::unique_ptr<TableStream> StreamCsv(std::FILE* stream, const std::filesystem::path& path) {
  return std::make_unique<CsvStream>(stream, path);
}

std::unique_ptr<TableStream> StreamXlsx(const std::filesystem::path& path, std::string_view title,
                                        const std::filesystem::path& library_folder) {
  const auto make = reinterpret_cast<MakeWorkbook*>(LoadHostModule(library_folder, "xlsx"));
  auto table = std::make_unique<XlsxStream>(make(path.c_str(), true));
  table->WithRoom().BeginSheet(SheetNames().Take(title).c_str());
  return table;
}

}  // namespace steelyard
