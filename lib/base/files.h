// The file system. Failures throw EnvironmentError.
#pragma once

#include "platform/file_system.h"

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace shaderbake {

namespace fs = std::filesystem;

/// Nothing if there is no such file.
std::optional<std::string> readFile(const fs::path& path);

/// Writes beside `path`, then renames: a reader sees the old file or the new one, whole. Creates missing folders.
void writeFileAtomically(const fs::path& path, std::string_view content);

/// The same, but an identical file keeps its timestamp. Returns whether it wrote.
bool writeFileIfChanged(const fs::path& path, std::string_view content);

/// Whether this is the name of something that an interrupted write left behind.
bool isTemporaryFile(const fs::path& path);

/// Whether its name starts with a dot.
bool isHidden(const fs::path& path);

void createFolders(const fs::path& folder);

/// Absolute, with links followed as far as it exists, and no slash at its end.
fs::path realPath(const fs::path& path);

/// Whether `path` is `folder` or lies under it, by their spelling alone.
bool isWithin(const fs::path& path, const fs::path& folder);

/// Keeps other shaderbake processes out of a folder, waiting for them if need be. It ends with the process.
/// Some network file systems have no locks. Every write is atomic, so going on without one is safe enough.
class FolderLock {
public:
    explicit FolderLock(const fs::path& folder);

private:
    platform::FolderLock lock_;
};

} // namespace shaderbake
