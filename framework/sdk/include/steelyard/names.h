// Wording for mistakes about names, shared by the host and plugins so that all read alike.
#ifndef STEELYARD_NAMES_H_
#define STEELYARD_NAMES_H_

#include <algorithm>
#include <cctype>
#include <string>
#include <string_view>
#include <vector>

namespace steelyard {

// Insertions, deletions, substitutions and swaps of neighbours; letter case is free.
inline size_t EditDistance(std::string_view a, std::string_view b) {
  const auto same = [](unsigned char x, unsigned char y) {
    return std::tolower(x) == std::tolower(y);
  };
  std::vector<size_t> older(b.size() + 1), last(b.size() + 1), row(b.size() + 1);
  for (size_t j = 0; j <= b.size(); ++j) row[j] = j;
  for (size_t i = 1; i <= a.size(); ++i) {
    older.swap(last);
    last.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t substituted = last[j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1);
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, substituted});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row[b.size()];
}

inline std::string Quoted(std::string_view name) {
  return std::string("\"").append(name).append("\"");
}

// Such as: unknown node "blade"; did you mean "blades"?
inline std::string UnknownName(std::string_view kind, std::string_view name,
                               const std::vector<std::string>& known) {
  constexpr size_t kLongestCompared = 100;
  constexpr size_t kMostListed = 16;
  name = name.substr(0, kLongestCompared);
  std::string message = "unknown " + std::string(kind) + " " + Quoted(name);
  if (known.empty()) return message + "; there is none to choose from";

  const std::string* nearest = nullptr;
  size_t least = 0;
  for (const std::string& candidate : known) {
    size_t distance = EditDistance(name, std::string_view(candidate).substr(0, kLongestCompared));
    // "rate" is near "failure_rate", however many letters are missing.
    if (name.size() > 2 && candidate.find(name) != std::string::npos) {
      distance = std::min<size_t>(distance, 2);
    }
    if (nearest == nullptr || distance < least) {
      nearest = &candidate;
      least = distance;
    }
  }
  if (least <= std::max<size_t>(2, name.size() / 2) || known.size() > kMostListed) {
    return message + "; did you mean " + Quoted(*nearest) + "?";
  }
  message += "; choose from ";
  for (const std::string& candidate : known) {
    message.append(&candidate == known.data() ? "" : ", ").append(Quoted(candidate));
  }
  return message;
}

}  // namespace steelyard

#endif  // STEELYARD_NAMES_H_
