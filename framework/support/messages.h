// Words for the user, on standard error.
#ifndef STEELYARD_FRAMEWORK_SUPPORT_MESSAGES_H_
#define STEELYARD_FRAMEWORK_SUPPORT_MESSAGES_H_

#include <string_view>

namespace steelyard {

bool UsesColour(int descriptor);

// `text` may have several lines.
void PrintMessage(std::string_view text);
void PrintWarning(std::string_view text);

// For every rank of a cluster but the first, which has the same warnings.
void SilenceWarnings();

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_SUPPORT_MESSAGES_H_
