#include "formats/jme/engine_paths.h"

#include "base/strings.h"
#include "formats/jme/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

struct LoaderRule {
    std::string_view what, extensions, spelled;
};

/// By AssetKind. The engine picks a loader by the extension, and its GLSL loader gives a .glsl only to an #import.
constexpr std::array<LoaderRule, 4> loaderRules{{
    {"a shader", ".vert .frag .geom .tsctrl .tseval", ".vert, .frag, .geom, .tsctrl or .tseval"},
    {"an import", ".glsl .glsllib", ".glsl or .glsllib"},
    {"node definitions", ".j3sn", ".j3sn"},
    {"a material definition", ".j3md", ".j3md"},
}};

/// What messages put before the paths of a root's files.
std::string prefixOf(const AssetRoot& root) {
    std::string shown = root.display("x");
    shown.pop_back();
    return shown;
}

void checkRoot(const Context& context, const std::string& path, Span reference) {
    const AssetRoot* guessed = nullptr;
    for (const AssetRoot* root : context.assets.roots()) {
        if (!root->contains(path))
            continue;
        if (std::ranges::count(context.guessedRoots, root) == 0)
            return;
        guessed = guessed ? guessed : root;
    }
    const std::string file = guessed->display(path);
    for (const AssetRoot* root : context.resourceRoots) {
        const std::string prefix = prefixOf(*root);
        // Games that read assets/ from disk often register the folder above it.
        const bool isAboveAssets = ("/" + prefix).ends_with("/assets/") && prefix.starts_with(prefixOf(*guessed));
        if (!file.starts_with(prefix) || isAboveAssets)
            continue;
        context.diagnostics
            .report(codes::engineRefuses, reference,
                    fmt::format("jMonkeyEngine will not find '{}': paths start at {}", path,
                                prefix.empty() ? "./" : prefix))
            .withHelp(fmt::format("write '{}'; or, if the game registers a locator for that folder, name it with -I",
                                  file.substr(prefix.size())));
        return;
    }
}

} // namespace

void checkEnginePath(const Context& context, AssetKind kind, std::string_view path, Span reference) {
    if (!context.engineCompatible || !reference.file || !context.assets.exists(path))
        return;
    const LoaderRule& rule = loaderRules.at(static_cast<std::size_t>(kind));
    // A packed layout has a message of its own.
    if (!hasExtension(path, rule.extensions) && !hasExtension(path, ".j3pack"))
        context.engineRefuses(reference,
                              fmt::format("loads {} only from a file that ends in {}", rule.what, rule.spelled));
    if (path.find('\\') != std::string_view::npos)
        context.engineRefuses(reference, "drops each backslash from a path; write '/'");
    checkRoot(context, normalizeAssetPath(path).value(), reference);
}

} // namespace shaderbake::jme
