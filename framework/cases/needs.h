// The plugins and versions that a case says it needs.
#ifndef STEELYARD_FRAMEWORK_CASES_NEEDS_H_
#define STEELYARD_FRAMEWORK_CASES_NEEDS_H_

#include "framework/cases/syntax.h"
#include "framework/loader/catalog.h"

namespace steelyard {

// Before the rest of the file, in which a missing plugin would only be an unknown name. Throws
// InputError.
void CheckNeeds(const Syntax& file, const Catalog& catalog);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_NEEDS_H_
