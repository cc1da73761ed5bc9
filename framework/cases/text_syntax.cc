// The grammar of protobuf's text format, over protobuf's tokenizer.

#include <fmt/core.h>
#include <google/protobuf/io/tokenizer.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>

#include <optional>

#include "framework/cases/syntax.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

using google::protobuf::io::Tokenizer;

// The tokenizer counts bytes and widens tabs; editors count characters.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : text_(text) {}

  // Moves forward only. Both arguments count from 0.
  void MoveTo(int line, int tokenizer_column) {
    for (; offset_ < text_.size() && (line_ < line || width_ < tokenizer_column); ++offset_) {
      if (text_[offset_] == '\n') {
        if (line_ >= line) break;
        ++line_;
        width_ = characters_ = 0;
      } else {
        width_ += text_[offset_] == '\t' ? 8 - width_ % 8 : 1;
        characters_ += StartsCharacter(text_[offset_]) ? 1 : 0;
      }
    }
  }
  Place place(const std::shared_ptr<const Source>& source) const {
    return {source, line_ + 1, characters_ + 1};
  }
  std::string_view rest() const { return text_.substr(offset_); }

 private:
  std::string_view text_;
  size_t offset_ = 0;
  int line_ = 0;
  int width_ = 0;
  int characters_ = 0;
};

class TextParser : google::protobuf::io::ErrorCollector {
 public:
  TextParser(std::string_view text, std::shared_ptr<const Source> source)
      : source_(std::move(source)),
        cursor_(text),
        stream_(text.data(), static_cast<int>(text.size())),
        tokenizer_(&stream_, this) {
    tokenizer_.set_comment_style(Tokenizer::SH_COMMENT_STYLE);
    tokenizer_.set_allow_f_after_float(true);
  }

  Syntax Parse() {
    Syntax root{.place = {source_, 1, 1}};
    Advance();
    while (token().type != Tokenizer::TYPE_END) root.children.push_back(ParseField(0));
    return root;
  }

 private:
  void AddError(int line, int column, const std::string& message) override {
    if (error_) return;
    cursor_.MoveTo(line, column);
    const std::string typography = DescribeTypography(cursor_.rest());
    error_.emplace(cursor_.place(source_), typography.empty() ? message : typography);
  }

  const Tokenizer::Token& token() { return tokenizer_.current(); }
  Place Here() const { return cursor_.place(source_); }

  void Advance() {
    tokenizer_.Next();
    if (error_) throw InputError(*error_);
    cursor_.MoveTo(token().line, token().column);
  }

  bool Take(std::string_view symbol) {
    if (token().type != Tokenizer::TYPE_SYMBOL || token().text != symbol) return false;
    Advance();
    return true;
  }

  [[noreturn]] void Expected(std::string_view what) {
    const std::string got = token().type == Tokenizer::TYPE_END ? "the end" : token().text;
    const char* hint = got == "/" ? "; a comment starts with #" : "";
    throw InputError(Here(), fmt::format("expected {}, got {}{}", what, got, hint));
  }

  bool AtNumber() {
    return token().type == Tokenizer::TYPE_INTEGER || token().type == Tokenizer::TYPE_FLOAT;
  }

  Syntax ParseField(int depth) {
    if (token().type != Tokenizer::TYPE_IDENTIFIER) Expected("a field name");
    Syntax field{.name = token().text, .place = Here()};
    Advance();
    const bool colon = Take(":");
    if (Take("[")) {
      field.kind = Syntax::Kind::kList;
      while (!Take("]")) {
        if (!field.children.empty() && !Take(",")) Expected(", or ]");
        if (Take("]")) break;
        ParseValue(field.children.emplace_back(Syntax{.place = Here()}), depth);
      }
    } else {
      if (!colon && token().text != "{" && token().text != "<") {
        Expected(fmt::format(": or {{ after {}", field.name));
      }
      ParseValue(field, depth);
    }
    const Place separator = Here();
    if (Take(",") && field.kind == Syntax::Kind::kNumber && AtNumber()) {
      throw InputError(separator, kDecimalCommaHint);
    }
    Take(";");
    return field;
  }

  void ParseValue(Syntax& value, int depth) {
    if (Take("{")) return ParseBody(value, "}", depth + 1);
    if (Take("<")) return ParseBody(value, ">", depth + 1);
    if (token().type == Tokenizer::TYPE_STRING) {
      value.kind = Syntax::Kind::kString;
      for (; token().type == Tokenizer::TYPE_STRING; Advance()) {
        Tokenizer::ParseStringAppend(token().text, &value.text);
      }
      return;
    }
    if (Take("-")) value.text = "-";
    if (!AtNumber() && token().type != Tokenizer::TYPE_IDENTIFIER) Expected("a value");
    value.kind = AtNumber() ? Syntax::Kind::kNumber : Syntax::Kind::kWord;
    value.text += token().text;
    Advance();
  }

  void ParseBody(Syntax& message, std::string_view closer, int depth) {
    if (depth > kDeepestNesting) {
      throw InputError(Here(), fmt::format("nested deeper than {} levels", kDeepestNesting));
    }
    while (!Take(closer)) {
      if (token().type == Tokenizer::TYPE_END) {
        throw InputError(message.place,
                         fmt::format("{} is never closed with {}",
                                     message.name.empty() ? "this" : message.name, closer));
      }
      message.children.push_back(ParseField(depth));
    }
  }

  std::shared_ptr<const Source> source_;
  Cursor cursor_;
  std::optional<InputError> error_;
  google::protobuf::io::ArrayInputStream stream_;
  Tokenizer tokenizer_;
};

}  // namespace

std::string DescribeTypography(std::string_view rest) {
  for (const std::string_view quote : {"\u201C", "\u201D", "\u2018", "\u2019", "\u201E"}) {
    if (rest.starts_with(quote))
      return fmt::format("{} is a curly quote; type a straight \"", quote);
  }
  for (const std::string_view dash : {"\u2212", "\u2013"}) {
    if (rest.starts_with(dash)) return fmt::format("{} is not a plain minus; type -", dash);
  }
  if (rest.starts_with("\u00A0")) return "this is a no-break space; type a plain one";
  return "";
}

Syntax ParseTextFormat(std::string_view text, const std::shared_ptr<const Source>& source) {
  return TextParser(text, source).Parse();
}

}  // namespace steelyard
