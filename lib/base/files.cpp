#include "base/files.h"

#include "base/errors.h"
#include "platform/environment.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>

namespace shaderbake {
namespace {

constexpr std::string_view temporaryEnding = ".shaderbake-tmp";

[[noreturn]] void failOn(std::string_view action, const fs::path& path, std::error_code error) {
    throw EnvironmentError(fmt::format("cannot {} '{}': {}", action, path.string(), error.message()));
}

platform::FolderLock lockFolder(const fs::path& folder) {
    try {
        return platform::FolderLock(folder);
    } catch (const std::system_error& error) {
        failOn("open the folder", folder, error.code());
    }
}

} // namespace

std::optional<std::string> readFile(const fs::path& path) {
    std::error_code error;
    std::string content = platform::readFile(path, error);
    if (error == std::errc::no_such_file_or_directory || error == std::errc::not_a_directory)
        return std::nullopt;
    if (error)
        failOn("read", path, error);
    return content;
}

void writeFileAtomically(const fs::path& path, std::string_view content) {
    // Random, since machines and containers that share a folder do not have distinct process numbers.
    thread_local const unsigned thread = std::random_device{}();
    const fs::path temporary =
        path.parent_path() / fmt::format(".{}-{:x}{}", platform::processId(), thread, temporaryEnding);
    std::error_code error = platform::writeFile(temporary, content);
    if (error == std::errc::no_such_file_or_directory) {
        createFolders(path.parent_path());
        error = platform::writeFile(temporary, content);
    }
    if (!error)
        error = platform::replaceFile(temporary, path);
    if (error) {
        std::error_code ignored;
        fs::remove(temporary, ignored);
        failOn("write", path, error);
    }
}

bool writeFileIfChanged(const fs::path& path, std::string_view content) {
    if (platform::isDevice(path)) {
        if (const std::error_code error = platform::writeDevice(path, content))
            failOn("write", path, error);
        return true;
    }
    if (std::error_code ignored; fs::file_size(path, ignored) == content.size() && readFile(path) == content)
        return false;
    writeFileAtomically(path, content);
    return true;
}

bool isTemporaryFile(const fs::path& path) {
    return path.string().ends_with(temporaryEnding);
}

bool isHidden(const fs::path& path) {
    return path.filename().native().starts_with('.');
}

void createFolders(const fs::path& folder) {
    if (std::error_code error; !fs::create_directories(folder, error) && error)
        failOn("create the folder", folder, error);
}

fs::path realPath(const fs::path& path) {
    const fs::path absolute = fs::absolute(path);
    std::error_code error;
    fs::path real = platform::canonical(absolute, error);
    if (error) {
        fs::path existing = absolute.root_path(), rest;
        for (const fs::path& part : absolute.relative_path()) {
            if (rest.empty() && fs::exists(existing / part, error))
                existing /= part;
            else
                rest /= part;
        }
        real = platform::canonical(existing, error);
        real = ((error ? existing : real) / rest).lexically_normal();
    }
    return real.has_filename() ? real : real.parent_path();
}

bool isWithin(const fs::path& path, const fs::path& folder) {
    const auto unmatched = std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first;
    return unmatched == folder.end() || unmatched->empty();
}

FolderLock::FolderLock(const fs::path& folder) : lock_(lockFolder(folder)) {}

} // namespace shaderbake
