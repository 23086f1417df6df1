#pragma once

#include "project/workspace.h"

namespace shaderbake::golden {

/// Applies the command line, on top of a pack's own shaderbake.json.
using Overrides = std::function<void(Settings&)>;

/// A pack with a golden folder of its own. It is always loaded whole and alone, so that its goldens do not depend on
/// the path by which it was reached.
struct Suite {
    /// The folder of its shaderbake.json, or else its asset root, or its archive.
    std::filesystem::path path{};
    std::filesystem::path goldens{};
    /// The other modules of its Gradle or Maven build.
    std::vector<std::filesystem::path> siblingRoots{};
    /// If the command line named only part of it: the names of that part's programs, from wherever it starts.
    std::optional<std::set<std::string>> part{};
};

/// A `goldens` that is not empty replaces the usual folder, with a subfolder for each suite if there are several.
/// Reports the paths that lead to no pack.
std::vector<Suite> findSuites(std::span<const std::string> paths, const std::filesystem::path& goldens,
                              const Overrides& overrides, Diagnostics& diagnostics);

/// A suite's own programs, and what loading them reported. Packs nested in its folder are left out.
struct LoadedSuite {
    LoadedSuite(const Suite& suite, const Overrides& overrides);

    struct Entry {
        const Program* program;
        Pack* pack;
    };

    Diagnostics diagnostics;
    Workspace workspace;
    Settings settings;
    std::vector<Entry> entries;
    /// Its path, as messages spell it.
    std::string home;
    /// Its shaderbake.json, or null.
    const Json* project = nullptr;
    /// The command line leaves out programs that its shaderbake.json takes.
    bool isNarrowed = false;
};

} // namespace shaderbake::golden
