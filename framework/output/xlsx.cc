#include <xlsxwriter.h>

#include "framework/output/spreadsheet.h"
#include "framework/support/errors.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

void Check(lxw_error error) {
  if (error != LXW_NO_ERROR)
    throw Failure(std::string("cannot write the workbook: ") + lxw_strerror(error));
}

class XlsxSink {
 public:
  XlsxSink(lxw_workbook* workbook, const char* name, lxw_format* heading)
      : sheet_(workbook_add_worksheet(workbook, name)), heading_(heading) {
    if (sheet_ == nullptr) Check(LXW_ERROR_CREATING_TMPFILE);
    worksheet_freeze_panes(sheet_, 1, 0);
  }

  // A string cell is never run as a formula, whatever it holds.
  void Text(std::string_view text) {
    if (row_ == 0) {
      const double width = std::max(12.0, static_cast<double>(DisplayWidth(text)) + 2);
      Check(worksheet_set_column(sheet_, column_, column_, width, nullptr));
    }
    Check(worksheet_write_string(sheet_, row_, column_++, std::string(text).c_str(),
                                 row_ == 0 ? heading_ : nullptr));
  }
  void Number(double value) {
    Check(worksheet_write_number(sheet_, row_, column_++, value, nullptr));
  }
  void Blank() { ++column_; }
  void EndRow() {
    ++row_;
    column_ = 0;
  }

 private:
  lxw_worksheet* sheet_;
  lxw_format* heading_;
  lxw_row_t row_ = 0;
  lxw_col_t column_ = 0;
};

void FillWorkbook(const Outcome& outcome, lxw_workbook* workbook) {
  const proto::Result& result = outcome.result;
  lxw_format* bold = workbook_add_format(workbook);
  format_set_bold(bold);

  XlsxSink ranking(workbook, "Ranking", bold);
  EmitHeadings(outcome, ranking);
  for (const uint32_t row : outcome.order) {
    ranking.EndRow();
    EmitRow(outcome, row, ranking);
  }

  XlsxSink weights(workbook, "Weights", bold);
  for (const char* heading : {"objective", "unit", "direction", "weight"}) weights.Text(heading);
  for (const proto::Result::Objective& objective : result.objectives()) {
    weights.EndRow();
    weights.Text(objective.metric());
    weights.Text(result.metrics(static_cast<int>(outcome.MetricIndex(objective.metric()))).unit());
    weights.Text(objective.direction() == proto::MAXIMIZE ? "max" : "min");
    weights.Number(objective.weight());
  }

  XlsxSink remarks(workbook, "Remarks", bold);
  remarks.Text("kind");
  remarks.Text("remark");
  const auto add = [&](const char* kind, const std::string& text) {
    remarks.EndRow();
    remarks.Text(kind);
    remarks.Text(text);
  };
  add("status", proto::Search::Status_Name(result.search().status()));
  add("weights", proto::Ranking::Weights_Name(result.ranking().weights()));
  add("method", proto::Ranking::Method_Name(result.ranking().method()));
  for (const std::string& text : result.robustness().summary()) add("robustness", text);
  for (const std::string& text : result.notes()) add("note", text);
  for (const std::string& text : result.warnings()) add("warning", text);
}

}  // namespace

void WriteXlsx(const Outcome& outcome, const std::filesystem::path& path) {
  if (outcome.order.size() >= LXW_ROW_MAX ||
      outcome.choices.size() + outcome.metrics.size() + 4 > LXW_COL_MAX) {
    throw Failure("a worksheet holds 1,048,576 rows and 16,384 columns; write .csv instead");
  }
  // Beyond this size the library writes each row out as it comes, instead of keeping all.
  constexpr size_t kMostRowsInMemory = 20'000;
  lxw_workbook_options options{.constant_memory = outcome.order.size() > kMostRowsInMemory};
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> workbook(
      workbook_new_opt(path.c_str(), &options), lxw_workbook_free);
  if (!workbook) Check(LXW_ERROR_MEMORY_MALLOC_FAILED);
  // A fixed date (1 January 2000) in place of the clock, so that a result has the same bytes.
  lxw_doc_properties properties{.created = 946'684'800};
  Check(workbook_set_properties(workbook.get(), &properties));
  FillWorkbook(outcome, workbook.get());
  Check(workbook_close(workbook.release()));
}

}  // namespace steelyard
