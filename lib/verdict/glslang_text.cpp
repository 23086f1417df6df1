#include "verdict/glslang_text.h"

#include "base/strings.h"
#include "glsl/demote_constants.h"
#include "glsl/modernize.h"
#include "glsl/printer.h"
#include "verdict/extensions.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::verdict {
namespace {

void addExtensions(const EngineStage& stage, const EngineCompiler& compiler, glsl::Output& output) {
    const auto& aliases = compiler.program().dialect.repairs.extensionAliases;
    for (const auto& [name, behavior] : stage.code.extensions) {
        // Requiring one is a fault that the stage's rules report.
        if (lacksExtension(compiler.build().platform, name.text))
            continue;
        const bool driversHaveIt = !stage.version.es && findDesktopExtension(name.text) && behavior == "require";
        const auto alias = std::ranges::find(aliases, name.text, &glsl::ExtensionAlias::extension);
        for (const std::string_view each :
             splitWords(alias != aliases.end() ? std::string_view(alias->replacements) : name.text))
            output.directives.emplace_back(fmt::format("#extension {} : {}", each, driversHaveIt ? "enable" : behavior),
                                           name);
    }
}

/// Drivers at most warn of 1.0f in GLSL 1.10.
void dropFloatSuffixes(std::span<glsl::Token> code) {
    for (glsl::Token& token : code)
        if (token.kind == glsl::TokenKind::Number && (token.text.ends_with('f') || token.text.ends_with('F')) &&
            token.text.find_first_of("xX") == std::string_view::npos &&
            token.text.find_first_of(".eE") != std::string_view::npos)
            token.text.remove_suffix(1);
}

/// As after a function's closing brace. glslang allows that only from GLSL 4.60.
void dropEmptyDeclarations(std::span<glsl::Token> code) {
    bool isInFunction = false, isBetweenDeclarations = true;
    for (int depth = 0; glsl::Token & token : code) {
        if (depth == 0 && token.is(';') && isBetweenDeclarations) {
            token.erase();
            continue;
        }
        if (depth == 0 && token.is('{'))
            isInFunction = &token != code.data() && std::prev(&token)->is(')');
        depth += bracketStep(token);
        isBetweenDeclarations = depth == 0 && (token.is(';') || (token.is('}') && isInFunction));
    }
}

} // namespace

GlslangText::GlslangText(const EngineStage& stage, const EngineCompiler& compiler, glsl::Version version)
    : stage_(stage.stage), output_{{}, stage.code.tokens},
      hasMinimalLoops_(compiler.build().isWebGl && version.isLegacy()) {
    const bool keepsFixedFunction = stage.version.number < 140 && !version.es && version.number >= 140;
    output_.directives.emplace_back(keepsFixedFunction
                                        ? fmt::format("#version {} compatibility", std::max(version.number, 150))
                                        : version.directive(),
                                    glsl::Token{});
    addExtensions(stage, compiler, output_);
    if (version != stage.version) {
        glsl::renameLookups(output_.tokens, spellings_, glsl::modernLookup);
        for (glsl::Token& token : output_.tokens)
            if (token.is("gl_InstanceIDARB"))
                token.text = "gl_InstanceID";
    }
    if (version == glsl::Version{110})
        dropFloatSuffixes(output_.tokens);
    if (!compiler.build().isWebGl)
        dropEmptyDeclarations(output_.tokens);
    hasDemotedConstants_ = glsl::demoteUnfoldedConstants(output_.tokens, glsl::ConstantScopes::GlobalAndLocal);
    std::erase_if(output_.tokens, [](const glsl::Token& token) { return token.text.empty(); });
}

JudgeJob GlslangText::job() const {
    return {stage_, glsl::printForCompiler(output_), hasMinimalLoops_, hasDemotedConstants_};
}

} // namespace shaderbake::verdict
