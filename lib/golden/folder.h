// A folder of golden files. Its index, goldens.json, says which files are ours and what made them:
//
//     {"version": 1, "tools": {...}, "options": {...}, "hasErrors": false, "checks": 2, "files": [...]}
//
// Users commit these folders, so every later release must read version 1. Unknown keys are passed over.
#pragma once

#include "base/asset_root.h"
#include "base/files.h"

#include <set>

namespace shaderbake::golden {

inline constexpr std::string_view indexName = "goldens.json";

/// Goes up when a release reports what earlier ones did not. An index that lacks the key has 1.
inline constexpr std::int64_t currentChecks = 2;

struct Index {
    /// As in a Manifest. The Vulkan device is among the tools.
    std::map<std::string, std::string> tools{}, options{};
    /// The goldens expect the pack to fail.
    bool hasErrors = false;
    /// Relative to the folder.
    std::set<std::string> files{};
    std::int64_t checks = currentChecks;

    bool operator==(const Index&) const = default;
};

/// The index is not what we wrote, as after a merge. That fails its pack, and the others go on.
struct DamagedIndex : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Reads and writes nothing outside itself, even through a link. Failures throw DamagedIndex or EnvironmentError.
class Folder {
public:
    explicit Folder(fs::path path);

    /// Nothing if there are no goldens yet.
    const std::optional<Index>& index() const { return index_; }
    bool owns(const std::string& file) const { return index_ && index_->files.contains(file); }
    std::string display(const std::string& file) const { return root_->display(file); }

    /// Text comes with "\n" line ends, however it was checked out.
    std::optional<std::string> read(const std::string& file) const;
    void write(const std::string& file, std::string_view content) const;
    /// With its folder, if that is left empty.
    void remove(const std::string& file) const;
    void saveIndex(Index index);

private:
    fs::path locate(const std::string& file) const;

    fs::path path_;
    std::unique_ptr<AssetRoot> root_;
    std::optional<Index> index_;
};

constexpr bool isPicture(std::string_view file) {
    return file.ends_with(".png");
}

} // namespace shaderbake::golden
