// Files of the source tree that are built into the program: templates, schemas and the report's
// page.
#ifndef STEELYARD_FRAMEWORK_OUTPUT_EMBEDDED_H_
#define STEELYARD_FRAMEWORK_OUTPUT_EMBEDDED_H_

#include <map>
#include <string_view>

namespace steelyard {

// By their names, such as "report/page.css". cmake/EmbedFiles.cmake writes the definition.
const std::map<std::string_view, std::string_view>& EmbeddedFiles();

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_OUTPUT_EMBEDDED_H_
