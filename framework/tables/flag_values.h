// The lists and numbers in the flags of `rank`, such as life=3,price=2.
#ifndef STEELYARD_FRAMEWORK_TABLES_FLAG_VALUES_H_
#define STEELYARD_FRAMEWORK_TABLES_FLAG_VALUES_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace steelyard::tables {

// Nothing unless the whole text, without its outer spaces, is a finite number with a decimal point.
std::optional<double> PlainNumber(std::string_view text);

// The same, but throws InputError.
double NumberInFlag(std::string_view flag, std::string_view text);

// Split at each comma.
std::vector<std::string> ItemsOf(const std::string& list);

// From a list such as 7,9. Throws InputError.
void AppendRowNumbers(std::string_view flag, const std::string& list, std::vector<int>& numbers);

struct Assignment {
  std::string name;
  std::string value;
};

// Of a list such as A=1,B=2. A name may hold commas. Throws InputError, which shows `example`.
std::vector<Assignment> AssignmentsOf(std::string_view flag, const std::string& list,
                                      std::string_view example);

// Which of `names` a flag means. It may leave off a unit in brackets, if only one name then fits.
std::optional<size_t> IndexOfName(std::string_view name, const std::vector<std::string>& names);

}  // namespace steelyard::tables

#endif  // STEELYARD_FRAMEWORK_TABLES_FLAG_VALUES_H_
