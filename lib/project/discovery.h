// Which files of a tree are input, and which folder is the asset root of each.
#pragma once

#include "frontend/front_end.h"

namespace shaderbake {

/// All folders here are relative to the tree, "" being its top.
struct FoundPack {
    std::string root;
    /// The nearest folder with a shaderbake.json, if that is in the tree.
    std::optional<std::string> project;
    /// More of the pack's own roots: the others of the same project, such as the modules of a Gradle build.
    std::vector<std::string> otherRoots;
    /// For each front end, its files as asset paths.
    std::vector<std::vector<std::string>> files;
    /// Claimed files that are templates, as asset paths.
    std::vector<std::string> templates;
    /// The folders that a Java project puts on its class path.
    std::set<std::string> resourceRoots;
    /// Its format fixes the root, and its files only make sense together.
    bool isOneWhole = false;
};

/// Whether a path ends as src/main/resources does.
bool isSourceSetResources(const std::string& folder);

/// All that the front ends claim, but for build output.
std::vector<FoundPack> discoverAll(const AssetRoot& tree, std::span<const FrontEnd> frontEnds);

/// Just one file. Nothing if no front end claims it.
std::optional<FoundPack> discoverFile(const AssetRoot& tree, const std::string& path,
                                      std::span<const FrontEnd> frontEnds);

} // namespace shaderbake
