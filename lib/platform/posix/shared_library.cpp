#include "platform/shared_library.h"

#include <dlfcn.h>

namespace shaderbake::platform {

SharedLibrary::SharedLibrary(const std::string& name) : handle_(::dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL)) {
    if (!handle_)
        error_ = ::dlerror();
}

SharedLibrary::AnyFunction SharedLibrary::findAny(const char* name) const {
    return reinterpret_cast<AnyFunction>(::dlsym(handle_, name));
}

} // namespace shaderbake::platform
