#pragma once

#include "base/diagnostic.h"

#include <filesystem>
#include <map>
#include <memory>

namespace shaderbake {

/// What reading gave: the bytes, or why there are none.
struct AssetBytes {
    enum class Status { Read, Missing, Outside, TooLarge, Unreadable };
    Status status = Status::Missing;
    /// The cause, if Unreadable.
    std::string content{};
};

/// A tree of files that asset paths are looked up in. Paths are relative, with '/' and without "..".
/// Safe to use from several threads.
class AssetRoot {
public:
    virtual ~AssetRoot() = default;
    virtual bool contains(const std::string& path) const = 0;
    virtual AssetBytes read(const std::string& path, std::size_t mostBytes) const = 0;
    /// Every file, sorted. Hidden folders are left out.
    virtual const std::vector<std::string>& files() const = 0;
    /// How messages name the file.
    virtual std::string display(const std::string& path) const = 0;
    /// The file on disk that has to change for the asset to change; empty if there is none.
    virtual std::filesystem::path onDisk(const std::string& path) const = 0;
};

std::unique_ptr<AssetRoot> openFolder(const std::filesystem::path& folder);

/// A zip or jar. Null, after reporting why, if it is damaged, too large or names paths outside itself.
std::unique_ptr<AssetRoot> openArchive(const std::filesystem::path& file, Diagnostics& diagnostics);

/// Files held in memory. Messages put `displayPrefix` before their paths.
std::unique_ptr<AssetRoot> openMemory(std::string displayPrefix, std::map<std::string, std::string> files);

/// `files` are read in place of those of `root`, or beside them.
std::unique_ptr<AssetRoot> withOverlay(std::unique_ptr<AssetRoot> root, std::map<std::string, std::string> files);

/// One folder of `whole` as a root of its own. `whole` must outlive it.
std::unique_ptr<AssetRoot> openSubfolder(const AssetRoot& whole, const std::string& folder);

} // namespace shaderbake
