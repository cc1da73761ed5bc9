#include "framework/output/text_page.h"

#include <algorithm>
#include <sstream>

#include "framework/support/text.h"

namespace steelyard {

void TextPage::Line(const std::string& printable, const char* style) {
  const std::string line = printable.substr(0, printable.find_last_not_of(' ') + 1);
  text_ += colour_ && style != nullptr ? style + line + "\x1b[0m\n" : line + "\n";
}

void TextPage::Gap() {
  if (!text_.empty()) text_ += '\n';
}

void TextPage::Heading(std::string_view text) {
  Gap();
  Line(Printable(text), "\x1b[1m");
}

void TextPage::Paragraph(std::string_view text, std::string_view lead) {
  constexpr size_t kWidth = 100;
  std::string line(lead);
  std::istringstream words(Printable(text));
  for (std::string word; words >> word; line += word + ' ') {
    if (line.size() > lead.size() && DisplayWidth(line + word) > kWidth) {
      Line(line, nullptr);
      line.assign(lead.size(), ' ');
    }
  }
  Line(line, nullptr);
}

void TextPage::Table(const Rows& rows, std::string_view alignment, size_t heading_rows) {
  std::vector<size_t> widths(alignment.size());
  for (const std::vector<std::string>& row : rows) {
    for (size_t j = 0; j < row.size(); ++j)
      widths[j] = std::max(widths[j], DisplayWidth(Printable(row[j])));
  }
  for (size_t i = 0; i < rows.size(); ++i) {
    std::string line;
    for (size_t j = 0; j < rows[i].size(); ++j) {
      if (widths[j] == 0) continue;
      const std::string cell = Printable(rows[i][j]);
      const std::string padding(widths[j] - DisplayWidth(cell), ' ');
      line.append("  ").append(alignment[j] == 'r' ? padding + cell : cell + padding);
    }
    if (line.find_first_not_of(' ') != std::string::npos)
      Line(line, i < heading_rows ? "\x1b[2m" : nullptr);
  }
}

}  // namespace steelyard
