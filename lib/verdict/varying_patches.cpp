#include "verdict/varying_patches.h"

#include "glsl/items.h"
#include "glsl/scopes.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shaderbake::verdict {
namespace {

struct Varying {
    glsl::Token name;
    /// Unset for an array, a struct or a block.
    std::optional<glsl::ValueType> plainType;
    /// All that comes before the name in a declaration of it as an output.
    std::string asOutput;
};

std::map<std::string_view, Varying> varyingsOf(const EngineStage& stage, std::string_view storage) {
    std::map<std::string_view, Varying> varyings;
    for (const glsl::Tokens item : glsl::splitItems(stage.code.tokens)) {
        const auto syntax = glsl::parseItem(item);
        if (!syntax || !syntax->has(storage))
            continue;
        std::string asOutput;
        for (const glsl::Token& qualifier : syntax->qualifiers)
            asOutput += fmt::format("{} ", qualifier.is(storage) ? "out" : qualifier.text);
        asOutput += syntax->type.text;
        for (const glsl::Declarator& each : syntax->declarators) {
            // Those with a location meet by it, whatever their names.
            const bool isPlain = each.dimensions.empty() && syntax->layout.empty();
            varyings.emplace(
                each.name.text,
                Varying{each.name, isPlain ? glsl::ValueType::parse(syntax->type.text) : std::nullopt, asOutput});
        }
    }
    return varyings;
}

} // namespace

bool patchVaryings(EngineStage& earlier, const EngineStage& later) {
    std::vector<glsl::Token>& code = earlier.code.tokens;
    if (code.empty())
        return false;
    const auto outputs = varyingsOf(earlier, "out");
    std::vector<glsl::Token> added;
    for (const auto& [name, input] : varyingsOf(later, "in")) {
        if (!input.plainType || name.starts_with("gl_"))
            continue;
        glsl::Token blame = code.front();
        if (const auto output = outputs.find(name); output != outputs.end()) {
            const std::optional<glsl::ValueType>& type = output->second.plainType;
            if (!type || *type == *input.plainType || type->isMatrix() != input.plainType->isMatrix())
                continue;
            blame = output->second.name;
            const std::string_view aside = earlier.code.spellings.keep(fmt::format("unconverted_{}", name));
            const glsl::Names names = glsl::resolveNames(code);
            for (std::size_t i = 0; i < code.size(); ++i)
                if (const glsl::Symbol* symbol = names.symbolAt(i); symbol && symbol->isInterface && code[i].is(name))
                    code[i].text = aside;
        } else if (std::ranges::count(later.code.tokens, name, &glsl::Token::text) < 2) {
            continue;
        }
        earlier.code.spellings.append(added, fmt::format("{} {};", input.asOutput, name), blame);
    }
    code.insert(code.begin(), added.begin(), added.end());
    return !added.empty();
}

} // namespace shaderbake::verdict
