// A report as one page that needs no network.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_HTML_H_
#define STEELYARD_FRAMEWORK_OUTPUT_HTML_H_

#include <cstdio>

#include "framework/study/outcome.h"

namespace steelyard {

void WriteHtml(const Outcome& outcome, std::FILE* stream);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_HTML_H_
