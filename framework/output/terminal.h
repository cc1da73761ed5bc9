// The result as an engineer reads it. Warnings are left to the caller, for standard error.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_TERMINAL_H_
#define STEELYARD_FRAMEWORK_OUTPUT_TERMINAL_H_

#include "framework/output/text_page.h"
#include "framework/study/outcome.h"

namespace steelyard {

// Shows the best `top` scenarios, and the details of the first.
void PrintOutcome(const Outcome& outcome, size_t top, TextPage& page);

void PrintDetail(const proto::Detail& detail, TextPage& page);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_TERMINAL_H_
