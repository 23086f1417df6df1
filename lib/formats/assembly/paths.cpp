#include "formats/assembly/paths.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::assembly {
namespace {

/// With its slash, unless it is the root.
std::string folderOf(std::string_view path) {
    return std::string(path.substr(0, path.rfind('/') + 1));
}

std::string fileNameOf(const std::string& module) {
    return module.ends_with(moduleSuffix) ? module : module + std::string(moduleSuffix);
}

bool isModuleFileFor(const std::string& path, const std::string& name) {
    return path.ends_with(moduleSuffix) && ("/" + path).ends_with("/" + fileNameOf(name));
}

/// Calls `visit` with the JSON of a file, if that is what it holds.
template <typename Visit>
void peekJson(const AssetRoot& tree, const std::string& path, Visit visit) {
    const SourceFile file(path, path, peekText(tree, path));
    Diagnostics reportedLater;
    if (const auto json = parseJson(file, reportedLater))
        visit(*json);
}

class ReferenceFinder {
public:
    ReferenceFinder(const AssetRoot& tree, const std::string& file) : tree_(tree), folder_(folderOf(file)) {}

    void scan(const Json& json) {
        for (const Json& item : json.items) {
            if (item.kind != Json::Kind::String)
                scan(item);
            else if (item.name == "file")
                addPath(item.text);
            else if (json.name == "modules" || json.name == "dependencies")
                addModule(item.text);
        }
    }

    Claim claim;

private:
    void addPath(std::string_view path) {
        if (const auto inside = normalizeAssetPath(path); inside && tree_.contains(folder_ + *inside))
            return;
        while (path.starts_with("../"))
            path.remove_prefix(3);
        claim.references.emplace_back(path);
    }

    void addModule(const std::string& name) {
        if (name.find('/') != std::string::npos)
            return addPath(fileNameOf(name));
        if (tree_.contains(folder_ + fileNameOf(name)))
            return;
        for (std::string folder = folder_;; folder = folderOf(folder.substr(0, folder.size() - 1))) {
            const auto found = std::ranges::find_if(tree_.files(), [&](const std::string& path) {
                return path.starts_with(folder) && isModuleFileFor(path, name);
            });
            if (found != tree_.files().end() && folder != folder_)
                claim.references.push_back(found->substr(folder.size()));
            if (found != tree_.files().end() || folder.empty())
                return;
        }
    }

    const AssetRoot& tree_;
    std::string folder_;
};

} // namespace

std::string resolvePath(const Assets& assets, std::string_view from, const std::string& path) {
    const std::string beside = folderOf(from) + path;
    const bool isMeant = !path.starts_with('/') && (assets.exists(beside) || path.starts_with('.'));
    return isMeant ? normalizeAssetPath(beside).value_or(path) : path;
}

std::vector<std::string> findModuleFiles(const Assets& assets, std::string_view from, const std::string& name) {
    if (const std::string path = resolvePath(assets, from, fileNameOf(name));
        assets.exists(path) || !normalizeAssetPath(path))
        return {path};
    std::vector<std::string> found;
    for (const bool byContent : {false, true}) {
        for (const AssetRoot* root : assets.roots()) {
            for (const std::string& path : root->files()) {
                if (!byContent && isModuleFileFor(path, name))
                    found.push_back(path);
                else if (byContent && path.ends_with(moduleSuffix))
                    peekJson(*root, path, [&](const Json& json) {
                        if (const Json* given = json.find("name"); given && given->text == name)
                            found.push_back(path);
                    });
            }
            if (!found.empty())
                return found;
        }
    }
    return found;
}

std::vector<std::string> moduleFileNames(const Assets& assets) {
    std::vector<std::string> names;
    for (const AssetRoot* root : assets.roots())
        for (const std::string& path : root->files())
            if (const std::size_t start = folderOf(path).size(); path.ends_with(moduleSuffix))
                names.push_back(path.substr(start, path.size() - start - moduleSuffix.size()));
    return names;
}

Claim claimFor(const AssetRoot& tree, const std::string& file) {
    ReferenceFinder finder(tree, file);
    peekJson(tree, file, [&](const Json& json) { finder.scan(json); });
    return std::move(finder.claim);
}

} // namespace shaderbake::assembly
