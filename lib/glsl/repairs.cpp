#include "glsl/repairs.h"

#include "base/strings.h"
#include "glsl/items.h"

#include <algorithm>
#include <unordered_set>

namespace shaderbake::glsl {
namespace {

/// glslang knows no GL_NV_gpu_shader5, but has its sized types under other names.
void replaceVendorExtensions(std::vector<Extension>& extensions) {
    constexpr std::string_view sizedTypes =
        "GL_EXT_shader_explicit_arithmetic_types GL_EXT_shader_subgroup_extended_types_float16 "
        "GL_EXT_shader_subgroup_extended_types_int16 GL_EXT_shader_subgroup_extended_types_int8";
    for (Extension extension : std::exchange(extensions, {})) {
        if (isOneOf(extension.name.text, "GL_EXT_gpu_shader4 GL_EXT_geometry_shader4 GL_EXT_shader_image_load_store"))
            continue;
        for (const std::string_view name :
             splitWords(extension.name.is("GL_NV_gpu_shader5") ? sizedTypes : extension.name.text)) {
            extension.name.text = name;
            extensions.push_back(extension);
        }
    }
}

std::vector<Declarator> declaratorsOf(Tokens item) {
    auto syntax = parseItem(item);
    return syntax ? std::move(syntax->declarators) : std::vector<Declarator>();
}

} // namespace

std::vector<TextRange> repair(Preprocessed& stage) {
    replaceVendorExtensions(stage.extensions);
    const std::vector<Tokens> items = splitItems(stage.tokens);
    const bool hasSupplied = std::ranges::any_of(items, [](Tokens item) { return item[0].is(suppliedMarker); });
    std::unordered_map<std::string_view, std::size_t> mentions;
    std::unordered_set<std::string_view> authorsOwn;
    for (const Tokens item : items) {
        if (const std::string_view function = functionNameOf(item); !function.empty())
            mentions[function] = 0;
        else if (hasSupplied && !item[0].is(suppliedMarker))
            for (const Declarator& declarator : declaratorsOf(item))
                authorsOwn.insert(declarator.name.text);
    }
    for (const Token& token : stage.tokens)
        if (const auto count = token.isIdentifier() ? mentions.find(token.text) : mentions.end();
            count != mentions.end())
            ++count->second;

    std::vector<TextRange> dropped;
    std::vector<Token> kept;
    kept.reserve(stage.tokens.size());
    for (Tokens item : items) {
        if (const std::string_view function = functionNameOf(item);
            !function.empty() && function != "main" && mentions[function] == 1) {
            dropped.push_back({item.front().offset, item.back().offset});
            continue;
        }
        if (item[0].is(suppliedMarker) && item.size() > 1) {
            item = item.subspan(1);
            if (std::ranges::any_of(declaratorsOf(item),
                                    [&](const Declarator& own) { return authorsOwn.contains(own.name.text); }))
                continue;
        }
        kept.insert(kept.end(), item.begin(), item.end());
    }
    stage.tokens = std::move(kept);
    return dropped;
}

} // namespace shaderbake::glsl
