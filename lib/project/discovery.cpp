#include "project/discovery.h"

#include "base/strings.h"
#include "project/project_file.h"

#include <algorithm>

namespace shaderbake {
namespace {

std::string inFolder(const std::string& folder, std::string_view path) {
    return (folder.empty() ? "" : folder + "/") + std::string(path);
}

/// From the file's own folder up to the top.
std::vector<std::string> ancestorsOf(std::string path) {
    std::vector<std::string> folders;
    while (!path.empty()) {
        const std::size_t slash = path.rfind('/');
        path.resize(slash == std::string::npos ? 0 : slash);
        folders.push_back(path);
    }
    return folders;
}

bool isJavaModule(const AssetRoot& tree, const std::string& folder) {
    constexpr std::array buildFiles{"build.gradle",        "build.gradle.kts", "settings.gradle",
                                    "settings.gradle.kts", "pom.xml",          "build.xml"};
    return std::ranges::any_of(buildFiles, [&](const char* name) { return tree.contains(inFolder(folder, name)); });
}

std::string_view lastPart(std::string_view path) {
    return path.substr(path.rfind('/') + 1);
}

/// Whether `folder` has one of these names, and is in a Gradle, Maven or Ant project.
bool isJavaFolder(const AssetRoot& tree, const std::string& folder, std::string_view names) {
    if (!isOneOf(lastPart(folder), names))
        return false;
    const std::vector<std::string> above = ancestorsOf(folder);
    const bool isAmongSources = ("/" + folder).find("/src/") != std::string::npos;
    return isJavaModule(tree, above[0]) ||
           (!isAmongSources && above.size() > 1 && isJavaModule(tree, above[1]) && lastPart(above[0]) != "assets");
}

bool isBuildOutput(const AssetRoot& tree, const std::string& file) {
    return std::ranges::any_of(ancestorsOf(file), [&](const std::string& folder) {
        return lastPart(folder) == "node_modules" || isJavaFolder(tree, folder, "build target out bin dist");
    });
}

bool isResourceRoot(const AssetRoot& tree, const std::string& folder) {
    return isSourceSetResources(folder) || isJavaFolder(tree, folder, "assets");
}

/// `folder` itself counts.
std::optional<std::string> projectAbove(const AssetRoot& tree, const std::string& folder) {
    for (const std::string& candidate : ancestorsOf(inFolder(folder, projectFileName)))
        if (tree.contains(inFolder(candidate, projectFileName)))
            return candidate;
    return std::nullopt;
}

struct ClaimedFile {
    std::string path;
    std::size_t frontEnd;
    Claim claim;
    /// From its own folder up to its project's, or the top.
    std::vector<std::string> folders{};
    std::optional<std::string> project{}, root{};
};

std::optional<ClaimedFile> claimFile(const AssetRoot& tree, const std::string& path,
                                     std::span<const FrontEnd> frontEnds) {
    for (std::size_t index = 0; index < frontEnds.size(); ++index) {
        auto claim = frontEnds[index].claim(tree, path);
        if (!claim)
            continue;
        ClaimedFile file{path, index, std::move(*claim)};
        file.root = file.claim.root;
        file.project = projectAbove(tree, ancestorsOf(path).front());
        for (const std::string& folder : ancestorsOf(path))
            if (folder.size() >= file.project.value_or("").size())
                file.folders.push_back(folder);
        return file;
    }
    return std::nullopt;
}

/// The folder under which most of its references resolve, if any does.
void findRootByReferences(const AssetRoot& tree, ClaimedFile& file, bool prefersTop) {
    std::ptrdiff_t best = 0;
    for (const std::string& folder : file.claim.root ? std::vector<std::string>{} : file.folders) {
        const auto resolved = std::ranges::count_if(file.claim.references, [&](const std::string& reference) {
            const auto path = normalizeAssetPath(reference);
            return path && tree.contains(inFolder(folder, *path));
        });
        if (resolved > best || (resolved == best && best > 0 && prefersTop && folder == file.folders.back())) {
            best = resolved;
            file.root = folder;
        }
    }
}

void addTo(FoundPack& pack, const ClaimedFile& file, std::size_t frontEndCount) {
    pack.root = *file.root;
    pack.project = file.project;
    pack.isOneWhole = pack.isOneWhole || file.claim.root;
    pack.files.resize(frontEndCount);
    (file.claim.isTemplate ? pack.templates : pack.files[file.frontEnd])
        .push_back(file.path.substr(pack.root.empty() ? 0 : pack.root.size() + 1));
    if (file.project && *file.project != pack.root && !file.claim.root)
        pack.otherRoots = {*file.project};
}

std::set<std::string> findResourceRoots(const AssetRoot& tree) {
    std::set<std::string> folders;
    for (const std::string& file : tree.files())
        for (std::string& folder : ancestorsOf(file))
            if (!folders.insert(std::move(folder)).second)
                break;
    std::erase_if(folders, [&](const std::string& folder) {
        return !isResourceRoot(tree, folder) || isBuildOutput(tree, folder);
    });
    return folders;
}

} // namespace

bool isSourceSetResources(const std::string& folder) {
    return matchesPattern("/" + folder, "*/src/*/resources");
}

std::vector<FoundPack> discoverAll(const AssetRoot& tree, std::span<const FrontEnd> frontEnds) {
    const std::set<std::string> resourceRoots = findResourceRoots(tree);
    std::set<std::string> shared = resourceRoots, knownRoots = resourceRoots;
    std::vector<ClaimedFile> files;
    for (const std::string& path : tree.files()) {
        if (auto file = claimFile(tree, path, frontEnds); file && !isBuildOutput(tree, path)) {
            findRootByReferences(tree, files.emplace_back(std::move(*file)), true);
            if (files.back().root)
                knownRoots.insert(*files.back().root);
        }
    }
    const auto isLoose = [](const ClaimedFile& file) { return file.claim.isLoose; };
    if (!std::ranges::all_of(files, isLoose))
        std::erase_if(files, isLoose);
    std::map<std::string, FoundPack> packs;
    for (ClaimedFile& file : files) {
        if (file.claim.isLoose) {
            file.root = file.folders.back();
        } else if (!file.root) {
            const auto known = std::ranges::find_if(
                file.folders, [&](const std::string& folder) { return knownRoots.contains(folder); });
            file.root = known != file.folders.end() ? *known : file.folders.back();
        }
        addTo(packs[*file.root], file, frontEnds.size());
        if (!file.claim.root)
            shared.insert(*file.root);
    }
    std::vector<FoundPack> found;
    for (auto& [root, pack] : packs) {
        // Roots that were worked out, not fixed by a format, share one class path unless a shaderbake.json parts them.
        for (const std::string& other : shared.contains(root) ? shared : std::set<std::string>{})
            if (other != root && projectAbove(tree, other) == projectAbove(tree, root))
                pack.otherRoots.push_back(other);
        pack.resourceRoots = resourceRoots;
        found.push_back(std::move(pack));
    }
    return found;
}

std::optional<FoundPack> discoverFile(const AssetRoot& tree, const std::string& path,
                                      std::span<const FrontEnd> frontEnds) {
    auto file = claimFile(tree, path, frontEnds);
    if (!file)
        return std::nullopt;
    findRootByReferences(tree, *file, false);
    // So that it has the name, and can reach the includes, that it has in a build of the whole folder.
    if (file->claim.isLoose)
        file->root = file->folders.back();
    const auto resources =
        std::ranges::find_if(file->folders, [&](const std::string& folder) { return isResourceRoot(tree, folder); });
    if (!file->root)
        file->root = resources != file->folders.end() ? *resources : file->project.value_or(file->folders.front());
    FoundPack pack;
    addTo(pack, *file, frontEnds.size());
    if (resources != file->folders.end() && !pack.isOneWhole) {
        pack.resourceRoots = {*resources};
        if (*resources != pack.root)
            pack.otherRoots.push_back(*resources);
    }
    return pack;
}

} // namespace shaderbake
