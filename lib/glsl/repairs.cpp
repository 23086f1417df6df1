#include "glsl/repairs.h"

#include "base/strings.h"
#include "glsl/items.h"

#include <algorithm>
#include <unordered_set>

namespace shaderbake::glsl {
namespace {

void replaceExtensions(std::vector<Extension>& extensions, const Repairs& repairs) {
    for (Extension extension : std::exchange(extensions, {})) {
        const auto alias = std::ranges::find(repairs.extensionAliases, extension.name.text, &ExtensionAlias::extension);
        for (const std::string_view name :
             splitWords(alias != repairs.extensionAliases.end() ? std::string_view(alias->replacements)
                                                                : extension.name.text)) {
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

std::vector<TextRange> repair(Preprocessed& stage, const Repairs& repairs, std::span<const std::uint32_t> fallbacks) {
    replaceExtensions(stage.extensions, repairs);
    if (!repairs.dropsUnusedFunctions && fallbacks.empty())
        return {};
    const std::vector<Tokens> items = splitItems(stage.tokens);
    const auto isFallback = [&](Tokens item) { return std::ranges::count(fallbacks, item[0].offset) > 0; };
    std::unordered_map<std::string_view, std::size_t> mentions;
    std::unordered_set<std::string_view> authorsOwn;
    for (const Tokens item : items) {
        if (const std::string_view function = functionNameOf(item); !function.empty())
            mentions[function] = 0;
        else if (!fallbacks.empty() && !isFallback(item))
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
    for (const Tokens item : items) {
        if (const std::string_view function = functionNameOf(item);
            repairs.dropsUnusedFunctions && !function.empty() && function != "main" && mentions[function] == 1) {
            dropped.push_back({item.front().offset, item.back().offset});
            continue;
        }
        if (isFallback(item) && std::ranges::any_of(declaratorsOf(item), [&](const Declarator& own) {
                return authorsOwn.contains(own.name.text);
            }))
            continue;
        kept.insert(kept.end(), item.begin(), item.end());
    }
    stage.tokens = std::move(kept);
    return dropped;
}

} // namespace shaderbake::glsl
