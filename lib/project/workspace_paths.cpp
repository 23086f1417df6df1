// The half of Workspace that turns paths into asset roots and lists of files.
#include "base/errors.h"
#include "base/files.h"
#include "base/strings.h"
#include "project/builtin_files.h"
#include "project/codes.h"
#include "project/front_ends.h"
#include "project/workspace.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

bool isArchive(const fs::path& path) {
    return hasExtension(path.string(), ".zip .jar");
}

/// The shading language of a file that people may well expect us to read, or nothing.
std::string_view languageNotRead(std::string_view path) {
    return hasExtension(path, ".hlsl .hlsli .fx") ? "HLSL"
           : hasExtension(path, ".wgsl")          ? "WGSL"
           : hasExtension(path, ".metal")         ? "Metal"
           : hasExtension(path, ".slang")         ? "Slang"
                                                  : "";
}

/// Short, where that is possible.
fs::path forMessages(const fs::path& real) {
    return isWithin(real, realPath(".")) ? real.lexically_relative(realPath(".")) : real;
}

void requireExists(const fs::path& path) {
    if (std::error_code ignored; !fs::exists(path, ignored))
        throw UsageError(fmt::format("there is no file or folder '{}'", path.string()));
}

} // namespace

Workspace::Workspace(Sources sources, Diagnostics& diagnostics) : frontEnds_(frontEnds()) {
    for (auto& [path, text] : sources.unsavedFiles)
        unsavedFiles_[realPath(path)] = std::move(text);
    for (const std::string& path : sources.paths) {
        requireExists(path);
        const auto folder =
            &path == sources.paths.data()
                ? findProjectFolder(fs::is_directory(path) ? fs::path(path) : fs::absolute(path).parent_path())
                : std::nullopt;
        if (folder)
            mainProject_ = projectIn(*rootOnDisk(forMessages(*folder), diagnostics), forMessages(*folder), diagnostics);
        open(path, diagnostics);
    }
    if (!sources.memoryFiles.empty())
        openMemoryFiles(sources.memoryFiles, diagnostics);
}

void Workspace::openMemoryFiles(const std::map<std::string, std::string>& files, Diagnostics& diagnostics) {
    std::map<std::string, std::string> byAssetPath;
    for (const auto& [path, content] : files) {
        const auto normal = normalizeAssetPath(path);
        if (!normal || normal->empty())
            throw UsageError(fmt::format("'{}' is not a path within a pack", path));
        byAssetPath[*normal] = content;
    }
    // No path on disk is spelt so.
    const Tree tree{(roots_["<memory>"] = openMemory("", std::move(byAssetPath))).get(), {}, "memory"};
    if (!mainProject_ && tree.root->contains(std::string(projectFileName)))
        mainProject_ = projectIn(*tree.root, {}, diagnostics);
    const std::vector<FoundPack> found = discoverWhole(tree, diagnostics);
    for (const FoundPack& pack : found)
        addPack(tree, pack, std::nullopt, diagnostics).isFromTree = true;
    if (found.empty())
        emptyPaths_.push_back({{}, tree, std::nullopt});
}

std::vector<FoundPack> Workspace::discoverWhole(const Tree& tree, Diagnostics& diagnostics) {
    std::vector<FoundPack> found = discoverAll(*tree.root, frontEnds_);
    for (const FoundPack& pack : found)
        if (pack.project)
            wholeProjects_.insert(projectIn(*rootAt(tree, *pack.project),
                                            tree.folder.empty() ? fs::path() : tree.folder / *pack.project,
                                            diagnostics));
    return found;
}

void Workspace::reportNoPack(const EmptyPath& empty, Diagnostics& diagnostics) const {
    const std::string& path = empty.path;
    std::string_view language = languageNotRead(path);
    for (const std::string& file :
         empty.tree.root ? std::span(empty.tree.root->files()) : std::span<const std::string>())
        language = language.empty() ? languageNotRead(file) : language;
    std::vector<std::string> kinds;
    for (const FrontEnd& frontEnd : frontEnds_)
        kinds.emplace_back(frontEnd.looksFor);
    diagnostics
        .report(codes::nothingToDo, Location::ofFile(path),
                language.empty() ? "nothing to do: no materials or packs were found here"
                                 : fmt::format("nothing to do: {} is not read, only GLSL", language))
        .withHelp(
            fmt::format("shaderbake reads {}; 'shaderbake init' writes a small pack to start from", join(kinds, ", ")));
}

void Workspace::open(const std::string& path, Diagnostics& diagnostics) {
    const bool isFolder = fs::is_directory(path);
    const fs::path real =
        isFolder ? realPath(path) : realPath(fs::absolute(path).parent_path()) / fs::path(path).filename();
    const auto outerProject = findProjectFolder(isFolder ? real : real.parent_path());
    Tree tree{nullptr, isFolder ? fs::path(path) : fs::path(), real.filename().string()};
    std::vector<FoundPack> found;
    const bool isTree = isFolder || isArchive(path);
    if (isTree) {
        tree.root = rootOnDisk(path, diagnostics);
        if (!tree.root)
            return;
        found = discoverWhole(tree, diagnostics);
    } else {
        const fs::path top = outerProject.value_or(isWithin(real, realPath(".")) ? realPath(".") : real.parent_path());
        tree.folder = forMessages(top);
        tree.root = rootOnDisk(tree.folder, diagnostics);
        if (auto pack = discoverFile(*tree.root, real.lexically_relative(top).generic_string(), frontEnds_))
            found.push_back(std::move(*pack));
    }
    for (const FoundPack& pack : found)
        addPack(tree, pack, outerProject, diagnostics).isFromTree |= isTree;
    if (found.empty())
        emptyPaths_.push_back({path, isTree ? tree : Tree{}, outerProject});
}

void Workspace::addLoggedFiles(const std::vector<const AssetRoot*>& shared, Diagnostics& diagnostics) {
    // A game that makes all its materials in code may have no file of its own.
    if (!usageLogs_.empty() && pending_.empty() && !emptyPaths_.empty() && emptyPaths_[0].tree.root) {
        addPack(emptyPaths_[0].tree, {}, emptyPaths_[0].outerProject, diagnostics).isFromTree = true;
        emptyPaths_.erase(emptyPaths_.begin());
    }
    const auto host = std::ranges::find_if(pending_, [](const Pending& p) { return p.isFromTree && !p.isOneWhole; });
    if (host == pending_.end())
        return;
    for (const UsageLog& log : usageLogs_) {
        for (const std::string& file : log.files()) {
            const auto holdsIt = [&](const AssetRoot* root) { return root->contains(file); };
            const auto root = std::ranges::find_if(shared, holdsIt);
            if (root == shared.end() ||
                std::ranges::any_of(pending_, [&](const Pending& p) { return std::ranges::any_of(p.roots, holdsIt); }))
                continue;
            for (std::size_t index = 0; index < frontEnds_.size(); ++index) {
                if (const auto claim = frontEnds_[index].claim(**root, file); claim && !claim->root) {
                    host->files[index].insert(file);
                    host->loggedFiles.insert(file);
                    break;
                }
            }
        }
    }
}

void Workspace::reportTemplates(Diagnostics& diagnostics) const {
    if (templates_.empty())
        return;
    diagnostics.report(codes::skippedTemplate, Location::ofFile(*templates_.begin()),
                       templates_.size() == 1
                           ? "this file is skipped: it has ${...} placeholders, so it is a template"
                           : fmt::format("this file and {} are skipped: they have ${{...}} placeholders, so they are "
                                         "templates",
                                         countOf(templates_.size() - 1, "other")));
}

Workspace::Pending& Workspace::addPack(const Tree& tree, const FoundPack& found,
                                       const std::optional<fs::path>& outerProject, Diagnostics& diagnostics) {
    const auto onDisk = [&](const std::string& folder) {
        return tree.folder.empty() ? fs::path() : (tree.folder / folder).lexically_normal();
    };
    const AssetRoot* root = rootAt(tree, found.root);
    auto pack = std::ranges::find_if(pending_, [&](const Pending& known) { return known.roots[0] == root; });
    if (pack == pending_.end()) {
        Pending fresh{{root},
                      nullptr,
                      onDisk(found.root),
                      {},
                      found.root.empty() ? tree.label : found.root,
                      std::vector<std::set<std::string>>(frontEnds_.size()),
                      found.isOneWhole};
        for (const std::string& other : found.otherRoots)
            fresh.roots.push_back(rootAt(tree, other));
        for (const std::string& folder : found.resourceRoots)
            fresh.resourceRoots.push_back(rootAt(tree, folder));
        if (!found.isOneWhole && !tree.folder.empty() && isSourceSetResources(realPath(tree.folder).generic_string())) {
            fresh.resourceRoots.push_back(tree.root);
            if (std::ranges::count(fresh.roots, tree.root) == 0)
                fresh.roots.push_back(tree.root);
        }
        if (found.project || outerProject) {
            fresh.projectFolder = found.project ? onDisk(*found.project) : forMessages(*outerProject);
            fresh.project =
                projectIn(found.project ? *rootAt(tree, *found.project) : *rootOnDisk(fresh.projectFolder, diagnostics),
                          fresh.projectFolder, diagnostics);
        }
        pack = pending_.insert(pack, std::move(fresh));
    }
    for (std::size_t frontEnd = 0; frontEnd < found.files.size(); ++frontEnd)
        pack->files[frontEnd].insert(found.files[frontEnd].begin(), found.files[frontEnd].end());
    for (const std::string& file : found.templates)
        templates_.insert(root->display(file));
    return *pack;
}

const AssetRoot* Workspace::rootAt(const Tree& tree, const std::string& folder) {
    if (Diagnostics none; folder.empty() || !tree.folder.empty())
        return folder.empty() ? tree.root : rootOnDisk(tree.folder / folder, none);
    std::unique_ptr<AssetRoot>& root = roots_[tree.root->display(folder)];
    if (!root)
        root = openSubfolder(*tree.root, folder);
    return root.get();
}

const AssetRoot* Workspace::rootOnDisk(const fs::path& path, Diagnostics& diagnostics) {
    const auto [entry, isNew] = roots_.try_emplace(realPath(path).string());
    if (!isNew)
        return entry->second.get();
    std::map<std::string, std::string> unsaved;
    for (const auto& [file, text] : unsavedFiles_)
        if (isWithin(file, entry->first))
            unsaved[file.lexically_relative(entry->first).generic_string()] = text;
    entry->second =
        fs::is_directory(path) ? withOverlay(openFolder(path), std::move(unsaved)) : openArchive(path, diagnostics);
    return entry->second.get();
}

ProjectFile* Workspace::projectIn(const AssetRoot& root, const fs::path& folder, Diagnostics& diagnostics) {
    return &projects_.try_emplace(&root, root, folder, diagnostics).first->second;
}

std::vector<const AssetRoot*> Workspace::sharedRoots(const Settings& settings, Diagnostics& diagnostics) {
    std::vector<const AssetRoot*> shared;
    for (const fs::path& path : settings.includes) {
        requireExists(path);
        if (const AssetRoot* root = rootOnDisk(path, diagnostics))
            shared.push_back(root);
    }
    std::unique_ptr<AssetRoot>& builtin = roots_[""];
    if (!builtin) {
        std::map<std::string, std::string> files;
        for (const BuiltinFile& file : builtinFiles())
            files.emplace(file.path, file.content);
        builtin = openMemory("<built-in>/", std::move(files));
    }
    shared.push_back(builtin.get());
    return shared;
}

} // namespace shaderbake
