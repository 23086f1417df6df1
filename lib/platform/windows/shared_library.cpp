#include "platform/shared_library.h"

#include "platform/windows/win32.h"

#include <filesystem>

namespace shaderbake::platform {

SharedLibrary::SharedLibrary(const std::string& name) {
    // By default Windows also looks in the working directory, which may be a pack that somebody else made.
    std::filesystem::path path = toUtf16(name);
    DWORD places = LOAD_LIBRARY_SEARCH_DEFAULT_DIRS;
    if (path.has_parent_path()) {
        path = std::filesystem::absolute(path).make_preferred();
        places |= LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR;
    }
    handle_ = ::LoadLibraryExW(path.c_str(), nullptr, places);
    if (!handle_) {
        const std::error_code error = lastError();
        error_ = name + ": " + error.message();
    }
}

SharedLibrary::AnyFunction SharedLibrary::findAny(const char* name) const {
    return reinterpret_cast<AnyFunction>(::GetProcAddress(static_cast<HMODULE>(handle_), name));
}

} // namespace shaderbake::platform
