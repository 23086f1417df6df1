// What tests of every component share.
#pragma once

#include "base/assets.h"
#include "base/files.h"
#include "base/worker_pool.h"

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

/// Sets an environment variable for as long as it lives.
class ScopedVariable {
public:
    ScopedVariable(std::string name, const std::string& value);
    ~ScopedVariable();
    ScopedVariable(const ScopedVariable&) = delete;
    ScopedVariable& operator=(const ScopedVariable&) = delete;

private:
    std::string name_;
    std::optional<std::string> previous_;
};

/// Makes a symbolic link, or skips the test where that is not allowed.
void createLink(const fs::path& target, const fs::path& link);

/// The shaderbake executable of this build.
fs::path programPath();

/// What a test that bakes should spawn compilers from: nothing where they can be forked, unless SHADERBAKE_WORKER is
/// set.
WorkerCommand workerCommand();

/// A path in the checkout.
fs::path sourcePath(const std::string& relative);

/// "file:line:column: code: message [help]" for each diagnostic, a line each.
std::string summarize(const Diagnostics& diagnostics);

/// `text` with the first `from` replaced. Throws if there is none, so that a test cannot edit nothing.
std::string replaced(std::string text, std::string_view from, std::string_view to);

} // namespace shaderbake::testing
