// What std::filesystem lacks, or does differently from one system to the next. Most code wants base/files.h instead.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

namespace shaderbake::platform {

namespace fs = std::filesystem;

/// Never waits, even if there is a pipe in the file's place.
std::string readFile(const fs::path& path, std::error_code& error);

/// Creates or truncates a file. It does not write through a link.
std::error_code writeFile(const fs::path& path, std::string_view content);

/// Whether `path` is something like /dev/null, NUL or a pipe, which must be written to and not replaced.
bool isDevice(const fs::path& path);
std::error_code writeDevice(const fs::path& path, std::string_view content);

/// Renames in one step, over any file that is at `to`.
std::error_code replaceFile(const fs::path& from, const fs::path& to);

/// Like fs::canonical and fs::is_symlink, which see no links under MinGW. A Windows junction counts as a link.
fs::path canonical(const fs::path& path, std::error_code& error);
bool isLink(const fs::path& path);

/// Differs after a file is edited or replaced.
struct FileStamp {
    std::uint64_t identity = 0, size = 0;
    /// When its content and its attributes last changed, in the system's own units.
    std::int64_t modified = 0, changed = 0;

    bool operator==(const FileStamp&) const = default;
};

/// All zero for a file that is not there.
FileStamp stampOf(const fs::path& path);

/// An advisory lock on a folder, which ends with this object or with the process.
class FolderLock {
public:
    /// Waits for the lock, or goes without if the file system has none. Throws std::system_error if there is no folder.
    explicit FolderLock(const fs::path& folder);
    ~FolderLock();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace shaderbake::platform
