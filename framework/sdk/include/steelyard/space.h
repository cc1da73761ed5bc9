// The decisions of a case, as criteria and optimizers read them.
#ifndef STEELYARD_SPACE_H_
#define STEELYARD_SPACE_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "steelyard/abi.h"

namespace steelyard {

// One option index for each decision.
using Choices = std::span<const uint32_t>;

// The host takes no more options than this, in one decision or in all together. A model that
// multiplies options out should count them first, so that it refuses before memory runs out.
inline constexpr size_t kMostOptions = 2'000'000;
inline constexpr const char* kTooManyOptions = "a case can have at most 2,000,000 options";

// Cheap to copy, and valid as long as the plugin's object.
class Space {
 public:
  explicit Space(const sy_space* space) : space_(space) {}

  uint32_t decision_count() const { return space_->decision_count; }
  const char* name(size_t decision) const { return space_->decisions[decision].name; }
  uint32_t option_count(size_t decision) const { return space_->decisions[decision].option_count; }
  const char* label(size_t decision, size_t option) const {
    return space_->decisions[decision].labels[option];
  }

  // The options of all decisions counted in one row, and an option's place in that row.
  uint32_t total_option_count() const { return space_->option_count; }
  size_t Slot(size_t decision, size_t option) const {
    return space_->decisions[decision].first_option + option;
  }

  double ScenarioCount() const {
    double count = 1;
    for (size_t d = 0; d < decision_count(); ++d) count *= option_count(d);
    return count;
  }

  std::vector<std::string> AttributeNames() const {
    return {space_->attribute_names, space_->attribute_names + space_->attribute_count};
  }
  std::optional<uint32_t> FindAttribute(std::string_view name) const {
    for (uint32_t a = 0; a < space_->attribute_count; ++a) {
      if (name == space_->attribute_names[a]) return a;
    }
    return std::nullopt;
  }
  double attribute(size_t decision, size_t option, size_t attribute) const {
    return space_->decisions[decision].attributes[option * space_->attribute_count + attribute];
  }

 private:
  const sy_space* space_;
};

}  // namespace steelyard

#endif  // STEELYARD_SPACE_H_
