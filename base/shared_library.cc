#include "base/shared_library.h"

#include <dlfcn.h>

#include "base/error.h"

namespace sitepath {

SharedLibrary::SharedLibrary(const char* file, const char* package)
    : file_(file), handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ == nullptr)
    throw Unfinished("this command needs {}, from the package {}: {}", file, package, dlerror());
}

void* SharedLibrary::find(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw Unfinished("{} is too old: it has no {}", file_, name);
  return address;
}

}  // namespace sitepath
