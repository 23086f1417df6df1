#include "platform/windows/launch.h"

#include "platform/environment.h"

#include <array>
#include <charconv>

namespace shaderbake::platform {
namespace {

/// CreateProcess would look in the working directory first, which may be a pack that somebody else made.
std::wstring findProgram(const std::filesystem::path& program) {
    if (program.has_parent_path())
        return std::filesystem::absolute(program).make_preferred().native();
    const std::wstring folders = toUtf16(environmentVariable("PATH").value_or(""));
    const std::wstring found = queryString([&](wchar_t* buffer, DWORD size) {
        return folders.empty() ? 0 : ::SearchPathW(folders.c_str(), program.c_str(), L".exe", size, buffer, nullptr);
    });
    if (found.empty())
        throw std::system_error(std::make_error_code(std::errc::no_such_file_or_directory));
    return found;
}

/// The inverse of CommandLineToArgvW, to which backslashes are special only before a quote.
std::wstring quoteArgument(std::wstring_view argument) {
    std::wstring quoted = L"\"";
    std::size_t backslashes = 0;
    for (const wchar_t c : argument) {
        if (c == L'"')
            quoted.append(backslashes + 1, L'\\');
        backslashes = c == L'\\' ? backslashes + 1 : 0;
        quoted += c;
    }
    return quoted.append(backslashes, L'\\') + L'"';
}

Handle inheritableCopyOf(HANDLE handle) {
    const HANDLE self = ::GetCurrentProcess();
    HANDLE copy = nullptr;
    ::DuplicateHandle(self, handle, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
    return Handle::require(copy);
}

/// Without this list, a child also inherits what other threads are handing to their own children.
class InheritedHandles {
public:
    explicit InheritedHandles(const std::array<HANDLE, 3>& handles) : handles_(handles) {
        SIZE_T size = 0;
        ::InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
        storage_.resize(size);
        if (!::InitializeProcThreadAttributeList(list(), 1, 0, &size) ||
            !::UpdateProcThreadAttribute(list(), 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, handles_.data(), sizeof handles_,
                                         nullptr, nullptr))
            throw std::system_error(lastError());
    }
    InheritedHandles(const InheritedHandles&) = delete;
    InheritedHandles& operator=(const InheritedHandles&) = delete;
    ~InheritedHandles() { ::DeleteProcThreadAttributeList(list()); }

    LPPROC_THREAD_ATTRIBUTE_LIST list() { return reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(storage_.data()); }

private:
    std::array<HANDLE, 3> handles_;
    std::vector<std::byte> storage_;
};

std::string describeException(DWORD code) {
    if (code == EXCEPTION_ACCESS_VIOLATION)
        return "access violation";
    if (code == EXCEPTION_STACK_OVERFLOW)
        return "stack overflow";
    if (code == STATUS_FATAL_APP_EXIT)
        return "aborted";
    std::array<char, 8> digits{};
    return "exception 0x" + std::string(digits.data(), std::to_chars(digits.data(), digits.data() + 8, code, 16).ptr);
}

} // namespace

Handle launch(const CommandLine& command, HANDLE input, HANDLE output, HANDLE error) {
    const std::wstring program = findProgram(command.program);
    std::wstring line = quoteArgument(program);
    for (const std::string& argument : command.arguments)
        line += L' ' + quoteArgument(toUtf16(argument));

    const Handle in = inheritableCopyOf(input), out = inheritableCopyOf(output), err = inheritableCopyOf(error);
    InheritedHandles inherited({in.get(), out.get(), err.get()});
    STARTUPINFOEXW startup{};
    startup.StartupInfo.cb = sizeof startup;
    startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
    startup.StartupInfo.hStdInput = in.get();
    startup.StartupInfo.hStdOutput = out.get();
    startup.StartupInfo.hStdError = err.get();
    startup.lpAttributeList = inherited.list();

    // Detached, so that no console window opens when the parent has none.
    PROCESS_INFORMATION started{};
    if (!::CreateProcessW(
            program.c_str(), line.data(), nullptr, nullptr, TRUE, EXTENDED_STARTUPINFO_PRESENT | DETACHED_PROCESS,
            nullptr, command.directory.empty() ? nullptr : command.directory.c_str(), &startup.StartupInfo, &started))
        throw std::system_error(lastError());
    ::CloseHandle(started.hThread);
    return Handle(started.hProcess);
}

ProcessEnd awaitEnd(const Handle& process) {
    ::WaitForSingleObject(process.get(), INFINITE);
    DWORD code = 0;
    ::GetExitCodeProcess(process.get(), &code);
    // A crash leaves its exception as the exit code, and those have a severity in their top two bits.
    if (code >> 30 != 0)
        return {.cause = ProcessEnd::Cause::Crashed, .crash = describeException(code)};
    return {.exitCode = static_cast<int>(code)};
}

} // namespace shaderbake::platform
