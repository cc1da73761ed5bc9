#include "framework/cli/delivery.h"

#include <fmt/core.h>

#include <algorithm>

#include "framework/output/json.h"
#include "framework/output/spreadsheet.h"
#include "framework/output/terminal.h"
#include "framework/support/output_file.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

namespace fs = std::filesystem;

std::string FormatOf(const fs::path& path) { return AsciiLower(path.extension().string()); }

void WriteFile(const Outcome& outcome, const fs::path& path) {
  WriteWholeFile(path, [&](std::FILE* stream, const fs::path& temporary) {
    if (FormatOf(path) == ".xlsx") return WriteXlsx(outcome, temporary);
    FormatOf(path) == ".csv" ? WriteCsv(outcome, stream) : WriteJson(outcome, stream);
  });
}

}  // namespace

void Delivery::Check(const std::vector<fs::path>& inputs) const {
  for (const std::string& path : files) {
    const std::string format = FormatOf(path);
    if (format != ".json" && format != ".csv" && format != ".xlsx") {
      throw InputError(fmt::format("-o {}: the name must end in .json, .csv or .xlsx", path));
    }
    CheckWritable(path);
    std::error_code ignored;
    if (std::ranges::any_of(
            inputs, [&](const fs::path& input) { return fs::equivalent(input, path, ignored); })) {
      throw InputError(fmt::format("-o {}: that would overwrite an input", path));
    }
  }
}

bool Delivery::WantsJson() const {
  return json || std::ranges::any_of(
                     files, [](const std::string& path) { return FormatOf(path) == ".json"; });
}

void Delivery::Deliver(const Outcome& outcome) const {
  // One file that fails must not cost the user the others, or the result on the screen.
  std::string failures;
  for (const std::string& path : files) {
    try {
      WriteFile(outcome, path);
    } catch (const Failure& failure) {
      failures.append(failures.empty() ? "" : "\n").append(failure.what());
    }
  }
  if (json) {
    WriteJson(outcome, stdout);
    Flush(stdout);
  } else {
    TextPage page = NewPage();
    PrintOutcome(outcome, top, page);
    if (!outcome.result.warnings().empty()) page.Gap();
    PrintPage(page);
  }
  for (const std::string& warning : outcome.result.warnings()) PrintWarning(warning);
  if (!failures.empty()) throw Failure(failures);
}

TextPage NewPage() { return TextPage(UsesColour(1)); }

void PrintPage(const TextPage& page) {
  Write(stdout, page.text());
  Flush(stdout);
}

Catalog LoadPlugins(const std::vector<std::string>& plugin_path) {
  Catalog catalog(PluginSearchPath(plugin_path));
  for (const std::string& warning : catalog.warnings()) PrintWarning(warning);
  return catalog;
}

}  // namespace steelyard
