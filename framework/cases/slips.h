// Warnings of what a schema allows and a user is unlikely to mean.
#ifndef STEELYARD_FRAMEWORK_CASES_SLIPS_H_
#define STEELYARD_FRAMEWORK_CASES_SLIPS_H_

#include "framework/cases/node.h"
#include "framework/support/message_log.h"

namespace steelyard {

// Warns of times and rates outside their `usual` range, and of names that differ only in letter
// case or in Unicode form. A whole column may share a slip, so each kind gets one warning, at the
// first place, with a count of the others. Call it before inverses are resolved, so that it quotes
// what was written.
void WarnOfSlips(const Node& root, MessageLog& log);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_SLIPS_H_
