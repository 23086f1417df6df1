#include "bake/array_sizes.h"

#include <algorithm>

namespace shaderbake {
namespace {

bool hasImplicitSizes(const Variant& variant) {
    return std::ranges::any_of(variant.io.arrays, &glsl::InterfaceArray::isImplicit);
}

/// Those of `variant` that must grow.
glsl::ArraySizes grownSizes(const Variant& variant, const glsl::ArraySizes& largest) {
    glsl::ArraySizes grown;
    for (const glsl::InterfaceArray& array : variant.io.arrays)
        if (array.isImplicit && array.size < largest.at(array.name))
            grown[array.name] = largest.at(array.name);
    return grown;
}

} // namespace

void agreeOnArraySizes(Compilation& compilation) {
    std::vector<Variant>& variants = compilation.variants;
    if (std::ranges::none_of(variants, hasImplicitSizes))
        return;
    std::map<std::pair<std::uint32_t, glsl::ArraySizes>, std::uint32_t> known;
    for (std::size_t setting = 0; setting < compilation.selection->settings.size(); ++setting) {
        glsl::ArraySizes largest;
        for (const std::vector<std::uint32_t>& ofStage : compilation.variantOf)
            for (const glsl::InterfaceArray& array : variants[ofStage[setting]].io.arrays)
                largest[array.name] = std::max(largest[array.name], array.size);
        for (std::vector<std::uint32_t>& ofStage : compilation.variantOf) {
            std::uint32_t& index = ofStage[setting];
            const glsl::ArraySizes sizes = grownSizes(variants[index], largest);
            if (sizes.empty())
                continue;
            const auto [entry, isNew] = known.try_emplace({index, sizes}, static_cast<std::uint32_t>(variants.size()));
            if (isNew) {
                Variant grown{.stage = variants[index].stage, .setting = setting, .arraySizes = sizes};
                compilation.readInterface(grown);
                variants.push_back(std::move(grown));
            }
            index = entry->second;
        }
    }
}

} // namespace shaderbake
