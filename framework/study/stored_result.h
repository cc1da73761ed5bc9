// A result that was written as JSON, read back.
#ifndef STEELYARD_FRAMEWORK_STUDY_STORED_RESULT_H_
#define STEELYARD_FRAMEWORK_STUDY_STORED_RESULT_H_

#include <filesystem>

#include "framework/study/outcome.h"

namespace steelyard {

// Throws InputError unless the file is a whole and consistent result of this format or an older
// one.
Outcome ReadResult(const std::filesystem::path& path);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_STUDY_STORED_RESULT_H_
