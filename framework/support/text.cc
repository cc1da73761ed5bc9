#include "framework/support/text.h"

#include <fmt/core.h>
#include <google/protobuf/stubs/common.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cctype>
#include <clocale>
#include <cmath>
#include <cwchar>
#include <cwctype>
#include <optional>

#include "framework/support/parallel.h"

namespace steelyard {
namespace {

std::optional<std::string> Convert(std::string_view bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    throw Failure(fmt::format("this system cannot convert {} to {}", from, to));
  }
  std::string text;
  std::array<char, 4096> buffer;
  char* in = const_cast<char*>(bytes.data());
  size_t in_left = bytes.size();
  bool valid = true;
  while (valid && in_left > 0) {
    char* out = buffer.data();
    size_t out_left = buffer.size();
    valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1) ||
            errno == E2BIG;
    text.append(buffer.data(), out);
  }
  // A code page with combining marks, such as Windows-1258, holds back its last letter.
  char* out = buffer.data();
  size_t out_left = buffer.size();
  iconv(converter, nullptr, nullptr, &out, &out_left);
  text.append(buffer.data(), out);
  iconv_close(converter);
  if (!valid) return std::nullopt;
  return text;
}

// Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
const char* Utf16Order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const size_t units = std::min<size_t>(bytes.size(), 512) / 2;
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < 2 * units; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (4 * zeros[1] > units && 4 * zeros[0] < zeros[1]) return "UTF-16LE";
  if (4 * zeros[0] > units && 4 * zeros[1] < zeros[0]) return "UTF-16BE";
  return nullptr;
}

void UnifyLineEnds(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

// For text that is not UTF-8 as a whole. If some line of it is, no one encoding reads it rightly.
void RefuseMixedEncodings(std::string_view bytes, const Place& file) {
  bool some_utf8 = bytes.starts_with("\xEF\xBB\xBF");
  int line = 0, first_invalid = 0;
  for (size_t start = 0, end = 0; start < bytes.size(); start = end + 1) {
    end = std::min(bytes.find('\n', start), bytes.size());
    const std::string_view text = bytes.substr(start, end - start);
    ++line;
    if (!IsValidUtf8(text) && first_invalid == 0) first_invalid = line;
    some_utf8 |= !IsAscii(text) && IsValidUtf8(text);
  }
  if (some_utf8)
    throw InputError({file.source, first_invalid},
                     "this line is not UTF-8, though the rest is; save the file again as UTF-8");
}

// The encoding that an XML declaration at the start names. Empty if there is none.
std::string DeclaredEncoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  const std::string_view declaration = bytes.substr(0, bytes.find("?>"));
  const size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return "";

  // Only the characters that XML allows in the name. To iconv, a slash would start options.
  std::string name;
  for (const unsigned char letter : declaration.substr(open + 1, 40)) {
    if (std::isalnum(letter) == 0 && letter != '-' && letter != '_' && letter != '.') break;
    name += static_cast<char>(letter);
  }
  return name;
}

// Nothing unless the bytes declare a known encoding, and are in it.
std::optional<std::string> ConvertAsDeclared(std::string_view bytes) {
  std::string encoding = AsciiLower(DeclaredEncoding(bytes));
  if (encoding.empty() || encoding.starts_with("utf")) return std::nullopt;
  // Many files that say so have the letters that Windows puts in place of its control codes.
  if (encoding == "iso-8859-1") encoding = "windows-1252";
  try {
    std::optional<std::string> text = Convert(bytes, encoding.c_str(), "UTF-8");
    return text && text->starts_with("<?xml") && IsValidUtf8(*text) ? text : std::nullopt;
  } catch (const Failure&) {
    return std::nullopt;
  }
}

// Unicode's tables, whatever the user's locale is.
locale_t UnicodeLocale() {
  static locale_t locale = [] {
    locale_t found = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return found != nullptr ? found : newlocale(LC_CTYPE_MASK, "C", nullptr);
  }();
  return locale;
}

std::wstring Widened(std::string_view text) {
  const std::string bytes = Convert(text, "UTF-8", "WCHAR_T").value_or("");
  std::wstring wide(bytes.size() / sizeof(wchar_t), L'\0');
  std::ranges::copy(bytes, reinterpret_cast<char*>(wide.data()));
  return wide;
}

}  // namespace

bool IsAscii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

bool IsValidUtf8(std::string_view text) {
  const auto is_valid = [](std::string_view part) {
    return google::protobuf::internal::IsStructurallyValidUTF8(part.data(),
                                                               static_cast<int>(part.size()));
  };
  constexpr size_t kBytesPerTask = size_t{8} << 20;
  if (text.size() <= kBytesPerTask) return is_valid(text);

  // No character may be cut in two.
  const auto cut = [&](size_t task) {
    size_t at = std::min(task * kBytesPerTask, text.size());
    while (at > 0 && at < text.size() && !StartsCharacter(text[at])) ++at;
    return at;
  };
  std::atomic<bool> valid = true;
  ParallelFor(text.size() / kBytesPerTask + 1, [&](size_t task) {
    if (valid && !is_valid(text.substr(cut(task), cut(task + 1) - cut(task)))) valid = false;
  });
  return valid;
}

std::string WithBadBytesWrittenOut(std::string_view text) {
  if (IsValidUtf8(text)) return std::string(text);
  std::string written;
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    written += code < 0x80 ? std::string(1, byte) : fmt::format("\\x{:02x}", code);
  }
  return written;
}

std::string DecodeText(std::string bytes, const Place& file) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  const char* encoding = Utf16Order(bytes);
  // Valid UTF-8 goes before a declaration, which an editor leaves as it is when it saves a file
  // anew.
  if (encoding == nullptr && !IsValidUtf8(bytes)) {
    if (std::optional<std::string> declared = ConvertAsDeclared(bytes))
      return DecodeText(std::move(*declared), file);
    RefuseMixedEncodings(bytes, file);
    encoding = "WINDOWS-1252";
  }
  std::optional<std::string> text =
      encoding != nullptr ? Convert(bytes, encoding, "UTF-8") : std::move(bytes);
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(file, "this is not text in UTF-8, UTF-16 or Windows-1252");
  }
  if (encoding != nullptr && encoding[0] == 'W') {
    file.Warn(
        "this is not UTF-8 and is read as Windows-1252; if names look wrong, save it as UTF-8");
  }
  while (text->starts_with(kMark)) text->erase(0, kMark.size());
  UnifyLineEnds(*text);
  return std::move(*text);
}

bool IsUnicode(std::string_view bytes) {
  return Utf16Order(bytes) != nullptr || IsValidUtf8(bytes);
}

bool IsKnownEncoding(const std::string& encoding) {
  // To iconv, no name is the locale's encoding, and a slash starts options that drop characters.
  if (encoding.empty() || encoding.find('/') != std::string::npos) return false;
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) return false;
  iconv_close(converter);
  return true;
}

std::optional<std::string> DecodedFrom(std::string_view bytes, const std::string& encoding) {
  return Convert(bytes, encoding.c_str(), "UTF-8");
}

std::string_view TrimmedSlowly(std::string_view text) {
  constexpr std::array<std::string_view, 6> kSpaces = {" ",      "\t",     "\n",
                                                       "\u00A0", "\u202F", "\u200B"};
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string AsciiLower(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return lower;
}

std::string FoldedName(std::string_view name) {
  std::wstring folded;
  for (const wchar_t character : Widened(Trimmed(name))) {
    const bool space = character <= L' ' || character == L'\u00A0' || character == L'\u202F';
    if (!space) {
      folded += static_cast<wchar_t>(towlower_l(character, UnicodeLocale()));
    } else if (!folded.ends_with(L' ')) {
      folded += L' ';
    }
  }
  const std::string_view bytes(reinterpret_cast<const char*>(folded.data()),
                               folded.size() * sizeof(wchar_t));
  return Convert(bytes, "WCHAR_T", "UTF-8").value_or("");
}

std::string Printable(std::string_view text) {
  std::string shown;
  for (size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    // U+0080 to U+009F are controls too.
    const bool high_control =
        byte == 0xC2 && i + 1 < text.size() && static_cast<unsigned char>(text[i + 1]) < 0xA0;
    if (high_control) byte = static_cast<unsigned char>(text[++i]);
    if (byte == '\n' || byte == '\t') {
      shown += ' ';
    } else if (high_control || byte < ' ' || byte == 0x7F) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += text[i];
    }
  }
  return shown;
}

size_t DisplayWidth(std::string_view text) {
  if (IsAscii(text)) return text.size();
  locale_t before = uselocale(UnicodeLocale());
  size_t width = 0;
  for (const wchar_t character : Widened(text)) width += std::abs(wcwidth(character));
  uselocale(before);
  return width;
}

std::string Rounded(double value, int digits) {
  const double size = std::abs(value);
  if (size >= std::pow(10.0, digits - 1) && size < 1e12) return fmt::format("{:.0f}", value);
  return fmt::format("{:.{}g}", value, digits);
}

std::string Listed(const std::vector<std::string>& items, size_t most) {
  const size_t shown = items.size() > most + 1 ? most : items.size();
  std::string text;
  for (size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  if (shown < items.size()) text += fmt::format(" and {} more", items.size() - shown);
  return text;
}

std::string Counted(double count, std::string_view noun) {
  std::string digits = count < 1e10 ? fmt::format("{:.0f}", count) : fmt::format("{:.2g}", count);
  if (count > 1e308) digits = "more than 1e+308";
  for (size_t at = digits.size(); count < 1e10 && at > 3; at -= 3) digits.insert(at - 3, ",");
  return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

}  // namespace steelyard
