#include "formats/dolphin/mod_folder.h"

#include "base/strings.h"
#include "frontend/front_end.h"

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

/// "GALE01", or "GAL" for every region.
bool isGameId(std::string_view name) {
    return (name.size() == 3 || name.size() == 6) && !isOneOf(name, "README NOTICE FAQ") &&
           std::ranges::all_of(name, [](char c) { return isDigit(c) || (c >= 'A' && c <= 'Z'); });
}

bool isGameMarker(std::string_view name) {
    return name == "all.txt" || (name.ends_with(".txt") && isGameId(name.substr(0, name.size() - 4)));
}

bool hasModFiles(const AssetRoot& tree, const std::string& folder) {
    const std::vector<std::string>& files = tree.files();
    for (auto file = std::ranges::lower_bound(files, folder); file != files.end() && file->starts_with(folder);
         ++file) {
        const std::string_view name = std::string_view(*file).substr(folder.size());
        if (name.find('/') == std::string_view::npos &&
            (isGameMarker(name) || name.ends_with(".material.json") || name.ends_with(".shader.json")))
            return true;
    }
    return false;
}

} // namespace

bool looksLikeMod(const AssetRoot& tree, const std::string& folder) {
    const std::string text = peekText(tree, folder + std::string(metadataName));
    const auto has = [&](std::string_view words) {
        return std::ranges::all_of(splitWords(words), [&](std::string_view word) {
            return text.find('"' + std::string(word) + '"') != std::string::npos;
        });
    };
    if (has("custom_pipeline") || has("texture_filename") || has("pixel_material_asset") ||
        has("features group action") || has("groups targets projection") || has("assets data metadata shader"))
        return true;
    if (!hasModFiles(tree, folder) && ("/" + folder).find("/GraphicMods/") == std::string::npos)
        return false;
    if (has("meta") || has("features") || has("groups") || has("assets"))
        return true;
    Diagnostics ignored;
    const SourceFile file("", "", text);
    const auto json = parseJson(file, ignored);
    return !json || json->items.empty();
}

bool namesAGame(const AssetRoot& mod) {
    const std::string metadata(metadataName);
    const auto isInGameFolder = [](const std::filesystem::path& file) {
        std::error_code ignored;
        return isGameId(std::filesystem::absolute(file, ignored).lexically_normal().parent_path().filename().string());
    };
    return isInGameFolder(mod.display(metadata)) || std::ranges::any_of(mod.files(), [](std::string_view file) {
               return isGameMarker(file.substr(file.rfind('/') + 1));
           });
}

} // namespace shaderbake::dolphin
