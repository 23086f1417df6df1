#include "platform/file_system.h"

#include "platform/posix/descriptor.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

namespace shaderbake::platform {
namespace {

std::error_code openAndWrite(const fs::path& path, int flags, std::string_view content) {
    Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666));
    if (!file)
        return lastError();
    const std::error_code error = writeAll(file.get(), content);
    return error ? error : file.close();
}

std::int64_t nanosecondsOf(const timespec& time) {
    // Unsigned, since a file may be dated past the year 2262.
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 +
                                     static_cast<std::uint64_t>(time.tv_nsec));
}

} // namespace

std::string readFile(const fs::path& path, std::error_code& error) {
    error.clear();
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status {};
    if (!file || ::fstat(file.get(), &status) != 0) {
        error = lastError();
        return {};
    }
    std::string content(static_cast<std::size_t>(status.st_size), '\0');
    std::size_t filled = 0;
    while (filled < content.size()) {
        const ssize_t count =
            retryIfInterrupted([&] { return ::read(file.get(), &content[filled], content.size() - filled); });
        if (count < 0)
            error = lastError();
        if (count <= 0)
            break;
        filled += static_cast<std::size_t>(count);
    }
    content.resize(filled);
    return content;
}

std::error_code writeFile(const fs::path& path, std::string_view content) {
    return openAndWrite(path, O_CREAT | O_TRUNC | O_NOFOLLOW, content);
}

bool isDevice(const fs::path& path) {
    // The system's own links, such as /dev/stdout, are followed. One that came with a pack is not.
    const bool followsLinks = path.native().starts_with("/dev/") || path.native().starts_with("/proc/");
    std::error_code ignored;
    return fs::is_other(followsLinks ? fs::status(path, ignored) : fs::symlink_status(path, ignored));
}

std::error_code writeDevice(const fs::path& path, std::string_view content) {
    return openAndWrite(path, 0, content);
}

std::error_code replaceFile(const fs::path& from, const fs::path& to) {
    return ::rename(from.c_str(), to.c_str()) == 0 ? std::error_code() : lastError();
}

fs::path canonical(const fs::path& path, std::error_code& error) {
    return fs::canonical(path, error);
}

bool isLink(const fs::path& path) {
    std::error_code ignored;
    return fs::is_symlink(path, ignored);
}

FileStamp stampOf(const fs::path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return {};
#ifdef __APPLE__
    const timespec modified = status.st_mtimespec, changed = status.st_ctimespec;
#else
    const timespec modified = status.st_mtim, changed = status.st_ctim;
#endif
    return {status.st_ino, static_cast<std::uint64_t>(status.st_size), nanosecondsOf(modified), nanosecondsOf(changed)};
}

struct FolderLock::State {
    Descriptor folder;
};

FolderLock::FolderLock(const fs::path& folder) {
    Descriptor opened(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (!opened)
        throw std::system_error(lastError());
    retryIfInterrupted([&] { return ::flock(opened.get(), LOCK_EX); });
    state_ = std::make_unique<State>(State{std::move(opened)});
}

FolderLock::~FolderLock() = default;

} // namespace shaderbake::platform
