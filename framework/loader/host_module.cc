#include "framework/loader/host_module.h"

#include <dlfcn.h>

#include "framework/support/errors.h"

namespace steelyard {

std::filesystem::path LibraryFolder() {
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
  return (program.parent_path() / STEELYARD_PLUGINS_FROM_BIN).lexically_normal();
}

void* LoadHostModule(const std::string& name) {
  // Global, since MPI libraries load parts of their own that need their symbols.
  void* library =
      dlopen((LibraryFolder() / "host" / (name + ".so")).c_str(), RTLD_LAZY | RTLD_GLOBAL);
  void* entry = library != nullptr ? dlsym(library, "steelyard_module") : nullptr;
  if (entry == nullptr)
    throw Failure("cannot load the " + name + " part of Steelyard: " + dlerror());
  return entry;
}

}  // namespace steelyard
