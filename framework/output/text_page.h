// Plain text for a terminal: aligned tables and wrapped paragraphs.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_TEXT_PAGE_H_
#define STEELYARD_FRAMEWORK_OUTPUT_TEXT_PAGE_H_

#include <string>
#include <string_view>
#include <vector>

namespace steelyard {

// All text passes through Printable here, so callers may hand in users' names as they are.
class TextPage {
 public:
  using Rows = std::vector<std::vector<std::string>>;

  explicit TextPage(bool colour) : colour_(colour) {}

  // After an empty line, unless it is the first thing on the page.
  void Heading(std::string_view text);
  void Gap();
  // Wrapped; `lead` starts the first line and sets the indent of the others.
  void Paragraph(std::string_view text, std::string_view lead = "");
  // Indented. The first `heading_rows` are dimmed. An `l` or `r` in `alignment` for each column.
  void Table(const Rows& rows, std::string_view alignment, size_t heading_rows = 0);

  const std::string& text() const { return text_; }

 private:
  void Line(const std::string& printable, const char* style);

  bool colour_;
  std::string text_;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_TEXT_PAGE_H_
