#include "formats/dolphin/asset_table.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

/// What `data` must have to serve as `kind`, if it does not.
std::string_view unmetNeed(const Json& data, AssetTable::Kind kind) {
    const std::size_t count = data.items.size();
    switch (kind) {
    case AssetTable::Kind::Material:
        return count == 1 ? "" : "a material: its 'data' must have exactly one entry";
    case AssetTable::Kind::Shader:
        return count == 2 && data.find("metadata") && data.find("shader")
                   ? ""
                   : "a shader: its 'data' must have 'metadata' and 'shader', and nothing else";
    case AssetTable::Kind::Texture:
        return count <= 2 && data.find("texture")
                   ? ""
                   : "a texture: its 'data' must have 'texture', and may have 'metadata'";
    case AssetTable::Kind::Any:
        break;
    }
    return {};
}

} // namespace

AssetTable::AssetTable(const Json& metadata, const Reader& reader) : reader_(reader) {
    Diagnostics& diagnostics = reader.diagnostics;
    for (const Json* asset : reader.objectsOf(metadata.optional("assets", Json::Kind::Array, diagnostics))) {
        const Json* name = asset->required("name", Json::Kind::String, diagnostics);
        const Json* data = asset->required("data", Json::Kind::Object, diagnostics);
        const auto isNoPath = [&](const Json& path) { return !path.expect(Json::Kind::String, diagnostics); };
        if (data && std::ranges::count_if(data->items, isNoPath) > 0)
            data = nullptr;
        if (!name)
            continue;
        if (const auto [first, isNew] = entries_.try_emplace(name->text, Entry{name, data}); !isNew)
            diagnostics.report(codes::badAsset, name->span, fmt::format("there are two assets named '{}'", name->text))
                .withNote(first->second.name->span, "the first is here");
    }
}

const Json* AssetTable::use(const Json& reference, Kind kind) {
    const auto found = entries_.find(reference.text);
    if (found == entries_.end()) {
        constexpr std::size_t mostCompared = 1000;
        std::vector<std::string> names;
        std::string advice;
        for (auto entry = entries_.begin(); entry != entries_.end() && names.size() < mostCompared; ++entry) {
            const auto& [name, asset] = *entry;
            names.push_back(name);
            if (asset.data && std::ranges::count(asset.data->items, reference.text, &Json::text) > 0)
                advice = fmt::format("give the asset's name, not its file's: '{}'", name);
        }
        if (advice.empty())
            advice = didYouMean(reference.text, names);
        reader_.diagnostics
            .report(codes::badAsset, reference.span, fmt::format("there is no asset named '{}'", reference.text))
            .withHelp(advice.empty() ? "list it under 'assets' in metadata.json" : advice);
        return nullptr;
    }
    Entry& entry = found->second;
    entry.isUsed |= kind != Kind::Any;
    const std::string_view need = entry.data ? unmetNeed(*entry.data, kind) : "";
    if (need.empty())
        return entry.data;
    reader_.diagnostics.report(codes::badAsset, reference.span, fmt::format("'{}' is not {}", reference.text, need))
        .withNote(entry.name->span, "it is defined here");
    return nullptr;
}

bool AssetTable::isRasterShader(const std::string& name) const {
    const auto found = entries_.find(name);
    const Json* data = found != entries_.end() ? found->second.data : nullptr;
    return data && data->find("pixel_shader") && data->find("vertex_shader");
}

void AssetTable::checkTheRest(bool reportsUnused) const {
    for (const auto& [name, entry] : entries_) {
        if (entry.isUsed || !entry.data)
            continue;
        for (const Json& path : entry.data->items)
            reader_.requireFile(path);
        if (reportsUnused)
            reader_.diagnostics.report(codes::ignored, entry.name->span,
                                       fmt::format("no feature of this mod uses '{}', so it is not checked", name));
    }
}

} // namespace shaderbake::dolphin
