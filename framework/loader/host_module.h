// Parts of the host that need a heavy library, and so are loaded only when they are used. Unlike
// plugins they are built with the host, so C++ may cross.
#ifndef STEELYARD_FRAMEWORK_LOADER_HOST_MODULE_H_
#define STEELYARD_FRAMEWORK_LOADER_HOST_MODULE_H_

#include <filesystem>
#include <string>

namespace steelyard {

// Where the bundled plugins are.
std::filesystem::path LibraryFolder();

// What the module `name` exports as steelyard_module. Throws Failure.
void* LoadHostModule(const std::string& name);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_LOADER_HOST_MODULE_H_
