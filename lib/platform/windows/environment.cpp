#include "platform/environment.h"

#include "platform/windows/win32.h"

#include <shellapi.h>

#include <algorithm>
#include <clocale>

namespace shaderbake::platform {

std::vector<std::string> startProgram(int /*argc*/, char** /*argv*/) {
#ifdef _MSC_VER
    std::setlocale(LC_CTYPE, ".UTF-8");
#endif
    // The arguments of `main` have been through the local code page, and may have lost characters.
    int count = 0;
    wchar_t** words = ::CommandLineToArgvW(::GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int i = 1; i < count; ++i)
        arguments.push_back(toUtf8(words[i]));
    ::LocalFree(words);
    return arguments;
}

std::optional<std::string> environmentVariable(const std::string& name) {
    const std::wstring wideName = toUtf16(name);
    if (::GetEnvironmentVariableW(wideName.c_str(), nullptr, 0) == 0)
        return std::nullopt;
    return toUtf8(queryString(
        [&](wchar_t* buffer, DWORD size) { return ::GetEnvironmentVariableW(wideName.c_str(), buffer, size); }));
}

void setEnvironmentVariable(const std::string& name, const std::optional<std::string>& value) {
    ::SetEnvironmentVariableW(toUtf16(name).c_str(), value ? toUtf16(*value).c_str() : nullptr);
}

std::filesystem::path currentExecutable() {
    std::wstring path =
        queryString([](wchar_t* buffer, DWORD size) { return ::GetModuleFileNameW(nullptr, buffer, size); });
    if (path.empty())
        throw std::system_error(lastError(), "cannot find this program's file");
    return path;
}

unsigned processId() {
    return ::GetCurrentProcessId();
}

unsigned availableCores() {
    return std::max<unsigned>(1, ::GetActiveProcessorCount(ALL_PROCESSOR_GROUPS));
}

} // namespace shaderbake::platform
