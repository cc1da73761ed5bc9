// From a file name to one checked case.
#ifndef STEELYARD_FRAMEWORK_CASES_CASE_READER_H_
#define STEELYARD_FRAMEWORK_CASES_CASE_READER_H_

#include "framework/cases/node.h"
#include "framework/loader/catalog.h"
#include "framework/support/input_files.h"

namespace steelyard {

// The newest version of the case and result formats that this program reads and writes.
inline constexpr uint32_t kFormat = 1;

// Merges the includes, applies each of `settings` (see setting.h) and enforces the schemas' rules.
// Throws InputError where nothing sensible can follow; adds other mistakes to `mistakes`.
Node ReadCase(const std::filesystem::path& path, const std::vector<std::string>& settings,
              const Catalog& catalog, InputFiles& files, Mistakes& mistakes);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_CASE_READER_H_
