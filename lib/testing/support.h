// What tests of every component share.
#pragma once

#include "base/assets.h"
#include "base/files.h"

namespace shaderbake::testing {

using Files = std::map<std::string, std::string>;

/// A folder that goes away with the test.
class TemporaryFolder {
public:
    explicit TemporaryFolder(const Files& files = {});
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const fs::path& path() const { return path_; }
    std::string operator/(const std::string& name) const { return (path_ / name).string(); }
    void write(const std::string& name, std::string_view content) const;
    std::string read(const std::string& name) const;
    /// Every file under a subfolder, by relative path.
    Files contents(const std::string& subfolder = "") const;

private:
    fs::path path_;
};

/// Asset roots made of the given files and the node library.
struct MemoryAssets {
    explicit MemoryAssets(Files files);
    std::unique_ptr<AssetRoot> pack, library;
    Assets assets;
};

/// A path in the checkout.
fs::path sourcePath(const std::string& relative);

/// "file:line:column: code: message [help]" for each diagnostic, a line each.
std::string summarize(const Diagnostics& diagnostics);

/// `text` with the first `from` replaced. Throws if there is none, so that a test cannot edit nothing.
std::string replaced(std::string text, std::string_view from, std::string_view to);

} // namespace shaderbake::testing
