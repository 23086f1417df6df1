#include "base/files.h"

#include "base/errors.h"

#include <fmt/format.h>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <random>

namespace shaderbake {
namespace {

constexpr std::string_view temporaryEnding = ".shaderbake-tmp";

[[noreturn]] void failOn(std::string_view action, const fs::path& path, int error) {
    throw EnvironmentError(
        fmt::format("cannot {} '{}': {}", action, path.string(), std::generic_category().message(error)));
}

/// Returns the error number, or 0.
int writeAndClose(int descriptor, std::string_view content) {
    int error = 0;
    while (!content.empty() && error == 0) {
        if (const ssize_t written = ::write(descriptor, content.data(), content.size()); written >= 0)
            content.remove_prefix(static_cast<std::size_t>(written));
        else if (errno != EINTR)
            error = errno;
    }
    return ::close(descriptor) != 0 && error == 0 ? errno : error;
}

} // namespace

std::optional<std::string> readFile(const fs::path& path) {
    // Without O_NONBLOCK, a pipe in a file's place would hang us.
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0 && (errno == ENOENT || errno == ENOTDIR))
        return std::nullopt;
    struct stat status {};
    if (descriptor < 0 || ::fstat(descriptor, &status) != 0)
        failOn("read", path, errno);

    std::string content(static_cast<std::size_t>(status.st_size), '\0');
    std::size_t filled = 0;
    ssize_t count = 1;
    while (filled < content.size() && (count = ::read(descriptor, &content[filled], content.size() - filled)) > 0)
        filled += static_cast<std::size_t>(count);
    const int error = errno;
    ::close(descriptor);
    if (count < 0)
        failOn("read", path, error);
    content.resize(filled);
    return content;
}

void writeFileAtomically(const fs::path& path, std::string_view content) {
    // Random, since machines and containers that share a folder do not have distinct process numbers.
    thread_local const unsigned thread = std::random_device{}();
    const fs::path temporary = path.parent_path() / fmt::format(".{}-{:x}{}", ::getpid(), thread, temporaryEnding);
    const auto create = [&] {
        return ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666);
    };
    int descriptor = create();
    if (descriptor < 0 && errno == ENOENT) {
        createFolders(path.parent_path());
        descriptor = create();
    }
    if (descriptor < 0)
        failOn("write", path, errno);
    int error = writeAndClose(descriptor, content);
    if (error == 0 && ::rename(temporary.c_str(), path.c_str()) != 0)
        error = errno;
    if (error != 0) {
        ::unlink(temporary.c_str());
        failOn("write", path, error);
    }
}

bool writeFileIfChanged(const fs::path& path, std::string_view content) {
    std::error_code ignored;
    // A rename would replace /dev/null or a pipe instead of writing to it. A link that came with a pack is replaced.
    const bool isSystems = isWithin(path, "/dev") || isWithin(path, "/proc");
    if (fs::is_other(isSystems ? fs::status(path, ignored) : fs::symlink_status(path, ignored))) {
        const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
        if (const int error = descriptor < 0 ? errno : writeAndClose(descriptor, content))
            failOn("write", path, error);
        return true;
    }
    if (fs::file_size(path, ignored) == content.size() && readFile(path) == content)
        return false;
    writeFileAtomically(path, content);
    return true;
}

bool isTemporaryFile(const fs::path& path) {
    return path.native().ends_with(temporaryEnding);
}

void createFolders(const fs::path& folder) {
    if (std::error_code error; !fs::create_directories(folder, error) && error)
        failOn("create the folder", folder, error.value());
}

fs::path realPath(const fs::path& path) {
    std::error_code ignored;
    const fs::path real = fs::weakly_canonical(fs::absolute(path), ignored);
    return real.has_filename() ? real : real.parent_path();
}

bool isWithin(const fs::path& path, const fs::path& folder) {
    const auto unmatched = std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first;
    return unmatched == folder.end() || unmatched->empty();
}

FolderLock::FolderLock(const fs::path& folder)
    : descriptor_(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    if (descriptor_ < 0)
        failOn("open the folder", folder, errno);
    // Some network file systems have no locks. Every write is atomic, so going on without one is safe enough.
    while (::flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
    }
}

FolderLock::~FolderLock() {
    ::close(descriptor_);
}

} // namespace shaderbake
