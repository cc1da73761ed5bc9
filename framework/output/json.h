// The result as JSON. Protobuf's own printer orders maps at random and quotes large counts.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_JSON_H_
#define STEELYARD_FRAMEWORK_OUTPUT_JSON_H_

#include <cstdio>

#include "framework/study/outcome.h"

namespace steelyard {

void WriteJson(const Outcome& outcome, std::FILE* stream);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_JSON_H_
