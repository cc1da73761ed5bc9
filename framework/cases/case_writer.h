// A case as text again, with its fields in the order of the schemas.
#ifndef STEELYARD_FRAMEWORK_CASES_CASE_WRITER_H_
#define STEELYARD_FRAMEWORK_CASES_CASE_WRITER_H_

#include "framework/cases/case_reader.h"

namespace steelyard {

// Relative paths of files become relative to the base of `files`.
std::string CaseText(const Node& root, Notation notation, const InputFiles& files);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_CASE_WRITER_H_
