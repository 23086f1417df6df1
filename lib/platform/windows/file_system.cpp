#include "platform/file_system.h"

#include "platform/windows/win32.h"

namespace shaderbake::platform {
namespace {

constexpr DWORD shareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
constexpr DWORD retryMilliseconds = 10;

std::wstring fullPathOf(const fs::path& path) {
    return queryString(
        [&](wchar_t* buffer, DWORD size) { return ::GetFullPathNameW(path.c_str(), size, buffer, nullptr); });
}

Handle openFile(const fs::path& path, DWORD access, DWORD disposition, DWORD flags = 0) {
    return Handle(::CreateFileW(path.c_str(), access, shareAll, nullptr, disposition, flags, nullptr));
}

/// Opens a file or a folder only to ask about it.
Handle openForQuery(const fs::path& path, DWORD flags = 0) {
    return openFile(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS | flags);
}

bool hasAttribute(const fs::path& path, DWORD attribute) {
    const DWORD attributes = ::GetFileAttributesW(path.c_str());
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

/// The error of the last call on `path`, in the terms that callers test for on every system.
std::error_code lastErrorOn(const fs::path& path) {
    const std::error_code error = lastError();
    switch (error.value()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        return std::make_error_code(std::errc::no_such_file_or_directory);
    case ERROR_ACCESS_DENIED:
        return std::make_error_code(hasAttribute(path, FILE_ATTRIBUTE_DIRECTORY) ? std::errc::is_a_directory
                                                                                 : std::errc::permission_denied);
    default:
        return error;
    }
}

/// A virus scanner, or another build that is reading or replacing a file, keeps others out of it for a moment.
template <typename Attempt>
std::error_code retryWhileBusy(const fs::path& path, Attempt attempt) {
    constexpr int mostAttempts = 200;
    for (int attempts = 1; !attempt(); ++attempts) {
        const std::error_code error = lastErrorOn(path);
        const bool mayBeBusy = error == std::error_code(ERROR_SHARING_VIOLATION, std::system_category()) ||
                               error == std::errc::permission_denied;
        if (!mayBeBusy || attempts == mostAttempts)
            return error;
        ::Sleep(retryMilliseconds);
    }
    return {};
}

} // namespace

std::string readFile(const fs::path& path, std::error_code& error) {
    Handle file;
    error = retryWhileBusy(path, [&] { return static_cast<bool>(file = openFile(path, GENERIC_READ, OPEN_EXISTING)); });
    return error || ::GetFileType(file.get()) != FILE_TYPE_DISK ? "" : readAll(file.get(), error);
}

std::error_code writeFile(const fs::path& path, std::string_view content) {
    const Handle file = openFile(path, GENERIC_WRITE, CREATE_ALWAYS, FILE_FLAG_OPEN_REPARSE_POINT);
    return file ? writeAll(file.get(), content) : lastErrorOn(path);
}

bool isDevice(const fs::path& path) {
    // NUL becomes \\.\NUL, and pipes are under \\.\pipe.
    return fullPathOf(path).starts_with(LR"(\\.\)");
}

std::error_code writeDevice(const fs::path& path, std::string_view content) {
    const Handle device = openFile(path, GENERIC_WRITE, OPEN_EXISTING);
    return device ? writeAll(device.get(), content) : lastErrorOn(path);
}

std::error_code replaceFile(const fs::path& from, const fs::path& to) {
    return retryWhileBusy(to, [&] { return ::MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) != 0; });
}

fs::path canonical(const fs::path& path, std::error_code& error) {
    error.clear();
    const Handle file = openForQuery(path);
    if (!file) {
        error = lastErrorOn(path);
        return {};
    }
    const std::wstring real = queryString(
        [&](wchar_t* buffer, DWORD size) { return ::GetFinalPathNameByHandleW(file.get(), buffer, size, 0); });
    constexpr std::wstring_view share = LR"(\\?\UNC\)", drive = LR"(\\?\)";
    if (real.starts_with(share))
        return LR"(\\)" + real.substr(share.size());
    // Some RAM disks and virtual machines' shared folders give no final path.
    return real.starts_with(drive) ? real.substr(drive.size()) : fullPathOf(path);
}

bool isLink(const fs::path& path) {
    if (!hasAttribute(path, FILE_ATTRIBUTE_REPARSE_POINT))
        return false;
    // Files in cloud storage are reparse points too, but they stand for no other name.
    const Handle file = openForQuery(path, FILE_FLAG_OPEN_REPARSE_POINT);
    FILE_ATTRIBUTE_TAG_INFO info{};
    return !file || !::GetFileInformationByHandleEx(file.get(), FileAttributeTagInfo, &info, sizeof info) ||
           info.ReparseTag == 0 || IsReparseTagNameSurrogate(info.ReparseTag);
}

FileStamp stampOf(const fs::path& path) {
    const Handle file = openForQuery(path);
    BY_HANDLE_FILE_INFORMATION info{};
    FILE_BASIC_INFO times{};
    if (!file || !::GetFileInformationByHandle(file.get(), &info) ||
        !::GetFileInformationByHandleEx(file.get(), FileBasicInfo, &times, sizeof times))
        return {};
    const auto join = [](std::uint64_t high, std::uint64_t low) { return high << 32 | low; };
    return {join(info.nFileIndexHigh, info.nFileIndexLow), join(info.nFileSizeHigh, info.nFileSizeLow),
            times.LastWriteTime.QuadPart, times.ChangeTime.QuadPart};
}

/// Windows cannot lock a folder. The lock is a file in it that is shared with nobody, and deleted when it is closed.
struct FolderLock::State {
    Handle file;
};

FolderLock::FolderLock(const fs::path& folder) : state_(std::make_unique<State>()) {
    if (!hasAttribute(folder, FILE_ATTRIBUTE_DIRECTORY))
        throw std::system_error(std::make_error_code(std::errc::no_such_file_or_directory));
    const fs::path path = folder / ".shaderbake-lock";
    const auto open = [&] {
        state_->file = Handle(::CreateFileW(path.c_str(), GENERIC_READ | DELETE, 0, nullptr, OPEN_ALWAYS,
                                            FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, nullptr));
        return static_cast<bool>(state_->file);
    };
    while (retryWhileBusy(path, open) == std::error_code(ERROR_SHARING_VIOLATION, std::system_category())) {
    }
}

FolderLock::~FolderLock() = default;

} // namespace shaderbake::platform
