#include "glsl/struct_samplers.h"

#include "glsl/items.h"
#include "glsl/scopes.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::glsl {
namespace {

class SamplerHoister {
public:
    SamplerHoister(Unit& unit, OriginalNames& originals) : unit_(unit), originals_(originals) {}

    /// Returns whether it changed the code, after which it must not be used again.
    bool hoistFrom(Tokens definition, const DeclarationSyntax& type) {
        const std::vector<Tokens> members = splitItems(type.members.subspan(1, type.members.size() - 2));
        const auto count = static_cast<std::size_t>(std::ranges::count_if(members, declaresSamplers));
        const std::vector<Tokens> uniforms = count > 0 ? uniformsOf(type) : std::vector<Tokens>();
        if (uniforms.empty())
            return false;
        // With nothing else in it, the struct goes, and its uniforms too.
        const bool isLeftEmpty = count == members.size();
        std::map<const Token*, std::vector<Token>> declarationsAfter;
        for (const Tokens uniform : uniforms) {
            const DeclarationSyntax syntax = parseItem(uniform).value();
            for (const Declarator& owner : syntax.declarators)
                for (const Tokens member : members)
                    if (declaresSamplers(member))
                        hoist(owner.name, parseItem(member).value(), declarationsAfter[&uniform.back()]);
        }
        for (const Tokens member : members)
            if (declaresSamplers(member))
                erase(member);
        for (const Tokens item : isLeftEmpty ? uniforms : std::vector<Tokens>())
            erase(item);
        if (isLeftEmpty)
            erase(definition);

        std::vector<Token> code;
        for (const Token& token : unit_.code) {
            if (!token.text.empty())
                code.push_back(token);
            if (const auto added = declarationsAfter.find(&token); added != declarationsAfter.end())
                code.insert(code.end(), added->second.begin(), added->second.end());
        }
        unit_.code = std::move(code);
        return true;
    }

private:
    static bool declaresSamplers(Tokens member) {
        const auto syntax = parseItem(member);
        return syntax && isSamplerType(syntax->type.text);
    }

    /// The items that declare them. None if the struct has another use.
    std::vector<Tokens> uniformsOf(const DeclarationSyntax& type) const {
        std::vector<Tokens> uniforms;
        auto otherUses =
            std::ranges::count(unit_.code, type.type.text, &Token::text) - (type.declarators.empty() ? 1 : 0);
        for (const Tokens item : splitItems(unit_.code)) {
            const auto syntax = parseItem(item);
            if (syntax && syntax->type.is(type.type.text) && syntax->has("uniform") &&
                std::ranges::all_of(syntax->declarators,
                                    [](const Declarator& each) { return each.dimensions.empty(); })) {
                uniforms.push_back(item);
                --otherUses;
            }
        }
        return otherUses == 0 ? uniforms : std::vector<Tokens>();
    }

    void hoist(const Token& owner, const DeclarationSyntax& member, std::vector<Token>& declarations) {
        std::vector<Token>& code = unit_.code;
        const Names& names = names_ ? *names_ : names_.emplace(resolveNames(code));
        for (const Declarator& sampler : member.declarators) {
            const std::string_view alias = unusedName(unit_, fmt::format("{}_{}", owner.text, sampler.name.text));
            originals_[alias] =
                unit_.spellings.keep(fmt::format("{}.{}", authorsName(owner), authorsName(sampler.name)));
            std::string text = fmt::format("uniform {} {}", member.type.text, alias);
            for (const Tokens size : sampler.dimensions)
                text += fmt::format("[{}]", spell(size));
            unit_.spellings.append(declarations, text + ";", owner);
            for (std::size_t i = 0; i + 2 < code.size(); ++i) {
                if (code[i].is(owner.text) && code[i + 1].is('.') && code[i + 2].is(sampler.name.text) &&
                    names.symbolAt(i) && names.symbolAt(i)->isInterface) {
                    code[i].text = alias;
                    erase(Tokens(code).subspan(i + 1, 2));
                }
            }
        }
    }

    std::string_view authorsName(const Token& name) const {
        const auto original = originals_.find(name.text);
        return original == originals_.end() ? name.text : original->second;
    }

    void erase(Tokens tokens) {
        for (const Token& token : tokens)
            unit_.code[static_cast<std::size_t>(&token - unit_.code.data())].erase();
    }

    Unit& unit_;
    OriginalNames& originals_;
    std::optional<Names> names_;
};

bool hoistFromOneStruct(Unit& unit, OriginalNames& originals) {
    for (const Tokens item : splitItems(unit.code))
        if (const auto syntax = functionNameOf(item).empty() ? parseItem(item) : std::nullopt;
            syntax && syntax->definesStruct && SamplerHoister(unit, originals).hoistFrom(item, *syntax))
            return true;
    return false;
}

bool hasSamplerInStruct(Tokens code) {
    bool isInStruct = false;
    return std::ranges::any_of(code, [&](const Token& token) {
        isInStruct = token.is("struct") || (isInStruct && !token.is('}'));
        return isInStruct && isSamplerType(token.text);
    });
}

} // namespace

void hoistStructSamplers(Unit& unit, OriginalNames& originals) {
    while (hasSamplerInStruct(unit.code) && hoistFromOneStruct(unit, originals)) {
    }
}

} // namespace shaderbake::glsl
