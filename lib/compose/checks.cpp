#include "compose/checks.h"

#include "base/strings.h"
#include "compose/codes.h"
#include "glsl/places.h"

#include <fmt/format.h>

namespace shaderbake::compose {
namespace {

bool isUseOf(const Deprecation& deprecation, const glsl::Places& places, std::size_t index) {
    const glsl::Tokens tokens = places.tokens();
    if (!tokens[index].is(deprecation.oldName))
        return false;
    if (deprecation.type == "function")
        return index + 1 < tokens.size() && tokens[index + 1].is('(');
    const glsl::Symbol* symbol = places.names().symbolAt(index);
    const std::vector<std::string_view> words = splitWords(deprecation.type);
    return symbol && symbol->token == index && !words.empty() && symbol->type == words.back() &&
           (words.size() == 1 || symbol->depth == 0);
}

} // namespace

void reportDeprecations(const MappedText& source, std::span<const OrderedModule> modules, Diagnostics& diagnostics) {
    const glsl::Places places(source.text());
    for (const OrderedModule& entry : modules)
        for (const Deprecation& old : entry.module->deprecations)
            for (std::size_t i = 0; i < places.tokens().size(); ++i)
                if (isUseOf(old, places, i))
                    diagnostics
                        .report(codes::deprecatedName, places.tokens()[i].originIn(source),
                                fmt::format("'{}' {} module '{}'", old.oldName,
                                            old.isRemoved ? "has been removed from" : "is deprecated in",
                                            entry.module->name))
                        .withHelp(old.newName.empty() ? "" : fmt::format("use '{}' instead", old.newName));
}

void reportOpenBrackets(const Module& module, Diagnostics& diagnostics) {
    for (const auto& [stage, code] : module.code) {
        const glsl::Places places(code.text());
        std::vector<const glsl::Token*> open;
        for (std::size_t i = 0; i < places.tokens().size(); ++i) {
            const glsl::Token& token = places.tokens()[i];
            if (!token.is('{') && !token.is('}'))
                continue;
            // Macros and conditionals may open a brace in one place and close it in another.
            if (places.isInDirective(i) || places.isConditional(i)) {
                open.clear();
                break;
            }
            if (token.is('{'))
                open.push_back(&token);
            else if (!open.empty())
                open.pop_back();
        }
        if (!open.empty())
            diagnostics.report(codes::moduleBrackets, open.back()->originIn(code),
                               fmt::format("module '{}' never closes this '{{'", module.name));
    }
}

} // namespace shaderbake::compose
