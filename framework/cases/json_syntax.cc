// JSON with positions, through RapidJSON's event parser.

#include <fmt/core.h>
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include <optional>

#include "framework/cases/syntax.h"
#include "framework/support/text.h"

namespace steelyard {
namespace {

// Not a rapidjson::StringStream, which the parser copies and so hides its position during events.
struct Stream : rapidjson::StringStream {
  using rapidjson::StringStream::StringStream;
};

class TreeBuilder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, TreeBuilder> {
 public:
  TreeBuilder(const std::string& text, const Stream& stream, std::shared_ptr<const Source> source)
      : text_(text), stream_(stream), place_{std::move(source), 1, 1} {}

  bool Null() { return Add(Syntax::Kind::kNull, ""); }
  bool Bool(bool value) { return Add(Syntax::Kind::kWord, value ? "true" : "false"); }
  bool RawNumber(const char* text, unsigned size, bool /*copy*/) {
    return Add(Syntax::Kind::kNumber, {text, size});
  }
  bool String(const char* text, unsigned size, bool /*copy*/) {
    return Add(Syntax::Kind::kString, {text, size});
  }
  bool Key(const char* text, unsigned size, bool /*copy*/) {
    key_ = Syntax{.name = {text, size}, .place = TokenStart()};
    return true;
  }
  bool StartObject() { return Open(Syntax::Kind::kObject); }
  bool StartArray() { return Open(Syntax::Kind::kList); }
  bool EndObject(unsigned /*count*/) { return Close(); }
  bool EndArray(unsigned /*count*/) { return Close(); }

  // Moves forward only.
  Place PlaceAt(size_t offset) {
    for (; counted_ < offset; ++counted_) {
      if (text_[counted_] == '\n') {
        ++place_.line;
        place_.column = 1;
      } else if (StartsCharacter(text_[counted_])) {
        ++place_.column;
      }
    }
    return place_;
  }

  Syntax TakeRoot() { return std::move(open_.front().children.front()); }

 private:
  // Events come after their token, which starts at the first thing after the one before.
  Place TokenStart() {
    const size_t start = text_.find_first_not_of(" \t\n,:", last_end_);
    last_end_ = stream_.Tell();
    return PlaceAt(start);
  }

  Syntax Begin(Syntax::Kind kind) {
    const Place place = TokenStart();
    Syntax value = key_ ? std::move(*key_) : Syntax{.place = place};
    key_.reset();
    value.kind = kind;
    return value;
  }

  bool Add(Syntax::Kind kind, std::string_view text) {
    open_.back().children.emplace_back(Begin(kind)).text = text;
    return true;
  }

  bool Open(Syntax::Kind kind) {
    open_.push_back(Begin(kind));
    return open_.size() <= 2 * kDeepestNesting;
  }

  bool Close() {
    last_end_ = stream_.Tell();
    Syntax closed = std::move(open_.back());
    open_.pop_back();
    open_.back().children.push_back(std::move(closed));
    return true;
  }

  const std::string& text_;
  const Stream& stream_;
  Place place_;
  size_t counted_ = 0;
  size_t last_end_ = 0;
  std::optional<Syntax> key_;
  std::vector<Syntax> open_ = std::vector<Syntax>(1);
};

std::string Describe(const rapidjson::ParseResult& result, const std::string& text) {
  const size_t at = result.Offset();
  if (result.Code() == rapidjson::kParseErrorTermination) {
    return fmt::format("nested deeper than {} levels", 2 * kDeepestNesting);
  }
  std::string typography = DescribeTypography(std::string_view(text).substr(at));
  if (!typography.empty()) return typography;
  const auto digit = [&](size_t i) { return text[i] >= '0' && text[i] <= '9'; };
  if (at >= 2 && digit(at - 2) && text[at - 1] == ',' && digit(at)) return kDecimalCommaHint;
  if (text[at] == '/' || text[at] == '#') return "JSON has no comments; the text format does";
  return fmt::format("not valid JSON: {}", rapidjson::GetParseError_En(result.Code()));
}

}  // namespace

Syntax ParseJson(const std::string& text, const std::shared_ptr<const Source>& source) {
  constexpr unsigned kFlags = rapidjson::kParseNumbersAsStringsFlag |
                              rapidjson::kParseNanAndInfFlag | rapidjson::kParseTrailingCommasFlag;
  Stream stream(text.c_str());
  TreeBuilder builder(text, stream, source);
  const rapidjson::ParseResult result = rapidjson::Reader().Parse<kFlags>(stream, builder);
  if (result.IsError()) throw InputError(builder.PlaceAt(result.Offset()), Describe(result, text));
  Syntax root = builder.TakeRoot();
  if (root.kind != Syntax::Kind::kObject) {
    throw InputError(root.place, "a case in JSON is one object, in braces");
  }
  return root;
}

}  // namespace steelyard
