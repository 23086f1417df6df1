#include "glsl/legacy_builtins.h"

#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/scopes.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <set>

namespace shaderbake::glsl {

std::string_view samplerTypeOf(Tokens code, const Names& names, std::size_t call) {
    std::string_view type;
    for (std::size_t i = call + 2; i < code.size() && !code[i].is(',') && !code[i].is(')'); ++i) {
        if (code[i].is('[')) {
            i = closingBracket(code, i);
        } else if (const Symbol* symbol = names.symbolAt(i)) {
            type = symbol->type;
        } else if (code[i - 1].is('.')) {
            for (const Symbol& member : names.symbols)
                if (member.kind == Symbol::Kind::Member && code[i].is(member.name) && isSamplerType(member.type))
                    type = member.type;
        }
    }
    return type;
}

std::optional<LegacyLookup> legacyLookup(std::string_view modern, std::string_view sampler, Version version,
                                         Stage stage) {
    if (!sampler.starts_with("sampler"))
        return std::nullopt;
    const bool shadow = sampler.ends_with("Shadow");
    const std::string_view shape = sampler.substr(7, sampler.size() - (shadow ? 13 : 7)), form = modern.substr(7);
    if (!isOneOf(shape, version.es ? "2D 3D Cube" : "1D 2D 3D Cube 2DRect") ||
        (shape == "Cube" && (shadow || form.starts_with("Proj"))) ||
        (version.es && shadow && !form.empty() && form != "Proj"))
        return std::nullopt;

    LegacyLookup lookup{fmt::format("{}{}{}", shadow ? "shadow" : "texture", shape, form)};
    lookup.givesVector = shadow && !version.es;
    if (shape == "2DRect" || (shape == "3D" && version.es))
        lookup.extensions.emplace_back(version.es ? "GL_OES_texture_3D" : "GL_ARB_texture_rectangle");
    if (shadow && version.es) {
        lookup.name += "EXT";
        lookup.extensions.emplace_back("GL_EXT_shadow_samplers");
    } else if (form.ends_with("Grad") || (form.ends_with("Lod") && (stage == Stage::Fragment || !version.es))) {
        lookup.name += version.es ? "EXT" : form.ends_with("Grad") ? "ARB" : "";
        lookup.extensions.emplace_back(version.es ? "GL_EXT_shader_texture_lod" : "GL_ARB_shader_texture_lod");
    }
    return lookup;
}

std::vector<Extension> useLegacyBuiltins(std::vector<Token>& code, Unit& unit, const MappedText& source,
                                         Diagnostics& diagnostics) {
    const Version version = unit.dialect.version;
    const Names names = resolveNames(code);
    std::vector<Extension> needed;
    std::set<std::size_t> vectorResults;
    std::vector<Token> result;
    for (std::size_t i = 0; i < code.size(); ++i) {
        Token token = code[i];
        const auto need = [&](std::string_view extension) {
            // Any desktop vertex stage has the Lod lookups, but glslang wants to be told.
            const bool isFormality = !version.es && unit.stage != Stage::Fragment && token.text.ends_with("Lod");
            needed.push_back({token, isFormality ? "enable" : "require"});
            needed.back().name.text = extension;
        };
        const bool called = names.isUndeclared(i) && i + 1 < code.size() && code[i + 1].is('(');
        if (called &&
            isOneOf(token.text, "texture textureProj textureLod textureProjLod textureGrad textureProjGrad")) {
            const std::string_view sampler = samplerTypeOf(code, names, i);
            if (auto lookup = legacyLookup(token.text, sampler, version, unit.stage)) {
                for (const std::string_view extension : lookup->extensions)
                    need(extension);
                if (lookup->givesVector)
                    vectorResults.insert(closingBracket(code, i + 1));
                token.text = unit.spellings.keep(std::move(lookup->name));
            } else if (isSamplerType(sampler)) {
                diagnostics.report(codes::notInVersion, token.originIn(source),
                                   fmt::format("GLSL {} has no {} for a {}", version.name(), token.text, sampler));
            }
        } else if (version.es && called && isOneOf(token.text, "dFdx dFdy fwidth")) {
            need("GL_OES_standard_derivatives");
        } else if (version.es && token.is("gl_FragDepth")) {
            need("GL_EXT_frag_depth");
            token.text = "gl_FragDepthEXT";
        } else if (token.kind == TokenKind::Number && (token.text.back() | 0x20) == 'f' &&
                   token.text.find_first_of("xX") == std::string_view::npos) {
            token.text.remove_suffix(1);
        }
        result.push_back(token);
        if (vectorResults.contains(i))
            unit.spellings.append(result, ".r", token);
    }
    // These types need their extension even where nothing is looked up in them.
    for (Token type : result) {
        if (version.es && type.length > 0 && isOneOf(type.text, "sampler3D sampler2DShadow")) {
            type.text = type.is("sampler3D") ? "GL_OES_texture_3D" : "GL_EXT_shadow_samplers";
            needed.push_back({type, "require"});
        }
    }
    code = std::move(result);
    return needed;
}

} // namespace shaderbake::glsl
