#include "framework/checks/differences.h"
#include "framework/cli/commands.h"
#include "framework/study/stored_result.h"

namespace steelyard {

int DiffCommand(const std::string& first, const std::string& second, size_t most_lines) {
  const Outcome before = ReadResult(first), after = ReadResult(second);
  const Differences differences(before, after);
  TextPage page = NewPage();
  AddLines("Inputs", differences.inputs, most_lines, page);
  AddLines("Versions", differences.versions, most_lines, page);
  AddLines("Choices", differences.choices, most_lines, page);
  AddLines("Metrics", differences.metrics, most_lines, page);
  AddLines("Ranks", differences.ranks, most_lines, page);
  if (page.text().empty()) page.Paragraph("No differences in inputs, choices, metrics or ranks.");
  PrintPage(page);
  return kSuccess;
}

}  // namespace steelyard
