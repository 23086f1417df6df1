#pragma once

#include <string>

namespace shaderbake::platform {

/// A library loaded at run time. It is never unloaded, since drivers and TLS libraries leave exit handlers behind.
class SharedLibrary {
public:
    /// `name` is a path, or a file name to look for where the system keeps libraries; never in the working directory.
    explicit SharedLibrary(const std::string& name);

    bool isLoaded() const { return handle_ != nullptr; }
    /// Why it is not loaded.
    const std::string& error() const { return error_; }

    /// Null if the library is not loaded or has no such function.
    template <typename FunctionPointer>
    FunctionPointer find(const char* name) const {
        return isLoaded() ? reinterpret_cast<FunctionPointer>(findAny(name)) : nullptr;
    }

private:
    using AnyFunction = void (*)();
    AnyFunction findAny(const char* name) const;

    void* handle_ = nullptr;
    std::string error_;
};

} // namespace shaderbake::platform
