// Numbers, strings, bools and enums, in either notation.
#ifndef STEELYARD_FRAMEWORK_CASES_SCALARS_H_
#define STEELYARD_FRAMEWORK_CASES_SCALARS_H_

#include "framework/cases/node.h"
#include "framework/cases/syntax.h"

namespace steelyard {

// Fills node.number and node.text as node.field's type says. Returns what is wrong, or "".
std::string ReadScalar(const Syntax& written, Node& node);

// A value as a message quotes it.
std::string Shown(const Syntax& written);

// The other spelling that protobuf's JSON allows: failure_rate becomes failureRate.
std::string CamelCase(std::string_view name);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_SCALARS_H_
