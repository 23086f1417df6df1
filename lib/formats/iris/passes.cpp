#include "formats/iris/passes.h"

#include "base/strings.h"

namespace shaderbake::iris {
namespace {

struct GeometryPasses {
    std::string_view prefix, names, fallback;
};

constexpr std::array<GeometryPasses, 12> geometryPasses{{
    {"", "gbuffers_basic shadow dh_terrain dh_shadow", ""},
    {"gbuffers_", "line textured skybasic", "gbuffers_basic"},
    {"gbuffers_", "textured_lit skytextured clouds beaconbeam armor_glint spidereyes", "gbuffers_textured"},
    {"gbuffers_", "terrain entities particles hand weather item", "gbuffers_textured_lit"},
    {"gbuffers_", "terrain_solid terrain_cutout damagedblock block water", "gbuffers_terrain"},
    {"gbuffers_", "entities_translucent lightning entities_glowing", "gbuffers_entities"},
    {"gbuffers_", "block_translucent", "gbuffers_block"},
    {"gbuffers_", "particles_translucent", "gbuffers_particles"},
    {"gbuffers_", "hand_water", "gbuffers_hand"},
    {"shadow_", "solid cutout water entities block", "shadow"},
    {"shadow_", "lightning", "shadow_entities"},
    {"dh_", "water generic", "dh_terrain"},
}};

const GeometryPasses* findGeometryPass(std::string_view pass) {
    for (const GeometryPasses& group : geometryPasses)
        if (pass.starts_with(group.prefix) && isOneOf(pass.substr(group.prefix.size()), group.names))
            return &group;
    return nullptr;
}

Phase phaseOfGeometry(std::string_view pass) {
    if (pass.starts_with("shadow") || pass == "dh_shadow")
        return Phase::Shadow;
    const bool isLate = pass.ends_with("_water") || pass.ends_with("_translucent") || pass == "gbuffers_weather";
    return isLate ? Phase::Translucent : Phase::Solid;
}

} // namespace

bool EntryName::drawsGeometry() const {
    return isDraw && (phase == Phase::Shadow || phase == Phase::Solid || phase == Phase::Translucent);
}

std::string_view EntryName::textureStage() const {
    constexpr std::array stages{"setup",    "begin",    "gbuffers", "shadowcomp", "prepare",
                                "gbuffers", "deferred", "gbuffers", "composite",  "composite"};
    return stages[static_cast<std::size_t>(phase)];
}

std::optional<glsl::Stage> stageOfFile(std::string_view fileName) {
    constexpr std::array extensions{".vsh", ".tcs", ".tes", ".gsh", ".fsh", ".csh"};
    for (const glsl::Stage stage : glsl::openGlStages)
        if (fileName.ends_with(extensions[static_cast<std::size_t>(stage)]))
            return stage;
    return std::nullopt;
}

std::optional<EntryName> parseEntryName(std::string_view fileName) {
    const auto stage = stageOfFile(fileName);
    if (!stage)
        return std::nullopt;
    std::string_view pass = fileName.substr(0, fileName.rfind('.'));
    EntryName name{.isDraw = stage != glsl::Stage::Compute};
    if (!name.isDraw && pass.size() > 2 && pass[pass.size() - 2] == '_' && pass.back() >= 'a' && pass.back() <= 'z') {
        name.letter = pass.back();
        pass.remove_suffix(2);
    }
    name.pass = pass;
    if (pass == "final" || (findGeometryPass(pass) && (name.isDraw || pass == "shadow"))) {
        name.phase = pass == "final" ? Phase::Final : phaseOfGeometry(pass);
        return name;
    }
    constexpr std::array<std::pair<std::string_view, Phase>, 6> numbered{{{"setup", Phase::Setup},
                                                                          {"begin", Phase::Begin},
                                                                          {"shadowcomp", Phase::ShadowComposite},
                                                                          {"prepare", Phase::Prepare},
                                                                          {"deferred", Phase::Deferred},
                                                                          {"composite", Phase::Composite}}};
    for (const auto& [word, phase] : numbered) {
        if (!pass.starts_with(word) || (phase == Phase::Setup && name.isDraw))
            continue;
        const std::string_view digits = pass.substr(word.size());
        const std::int64_t number = parseInteger(digits).value_or(0);
        if (!digits.empty() && (number < 1 || number > 99 || digits != std::to_string(number)))
            return std::nullopt;
        name.phase = phase;
        name.number = static_cast<int>(number);
        return name;
    }
    return std::nullopt;
}

std::string fallbackOf(std::string_view pass) {
    const GeometryPasses* group = findGeometryPass(pass);
    return std::string(group ? group->fallback : "");
}

} // namespace shaderbake::iris
