#include "verdict/stage_rules.h"

#include "bake/codes.h"
#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/items.h"
#include "glsl/modernize.h"
#include "glsl/scopes.h"
#include "glsl/types.h"
#include "glsl/words.h"
#include "verdict/extensions.h"
#include "verdict/sent_stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::verdict {
namespace {

using glsl::Token;

std::string_view nameOf(Platform platform) {
    return platform == Platform::MacOs ? "macOS" : platform == Platform::Android ? "OpenGL ES" : "desktop OpenGL";
}

Span placeOfMain(const EngineStage& stage) {
    const auto main = std::ranges::find(stage.code.tokens, "main", &Token::text);
    return main != stage.code.tokens.end() ? main->originIn(*stage.source) : stage.versionWhere;
}

void checkRequiredExtensions(const EngineStage& stage, Platform platform, Diagnostics& diagnostics) {
    for (const auto& [name, behavior] : stage.code.extensions)
        if (behavior == "require" && lacksExtension(platform, name.text))
            diagnostics.report(
                glsl::codes::notOnPlatform, name.originIn(*stage.source),
                fmt::format("{} is required, but {} has no such extension", name.text, nameOf(platform)));
}

/// Built-in calls became constant expressions in GLSL 1.20.
void checkConstantCalls(const EngineStage& stage, Diagnostics& diagnostics) {
    const glsl::Tokens code = stage.code.tokens;
    bool isInConstant = false;
    for (std::size_t i = 0; i + 1 < code.size(); ++i) {
        isInConstant = code[i].is("const") || (isInConstant && !code[i].is(';') && !code[i].is('{'));
        const bool isCall = isInConstant && code[i + 1].is('(') && glsl::isOriginalFunction(code[i].text);
        if (isCall) {
            diagnostics
                .report(shaderbake::codes::glslError, code[i].originIn(*stage.source),
                        fmt::format("in GLSL 1.10, a call of '{}' is not constant", code[i].text))
                .withHelp("drop the 'const', or write the value out");
            isInConstant = false;
        }
    }
}

/// From GLSL 1.40 on, and in ES, a driver links such a stage.
void checkPositionIsWritten(const EngineStage& stage, Diagnostics& diagnostics) {
    if (std::ranges::count(stage.code.tokens, "gl_Position", &Token::text) == 0)
        diagnostics.report(
            shaderbake::codes::glslError, placeOfMain(stage),
            fmt::format("the vertex stage never writes gl_Position, as {} demands", spellLanguage(stage.version)));
}

/// glslang passes over an interpolation qualifier on a plain global.
void checkInterpolatedGlobals(const EngineStage& stage, Diagnostics& diagnostics) {
    for (const glsl::Tokens item : glsl::splitItems(stage.code.tokens))
        if (item.size() > 2 && isOneOf(item[0].text, "flat smooth noperspective centroid") &&
            glsl::isBuiltinType(item[1].text))
            diagnostics
                .report(shaderbake::codes::glslError, item[0].originIn(*stage.source),
                        fmt::format("only an input or an output can be '{}'", item[0].text))
                .withHelp("add 'in' or 'out' after it");
}

/// What to write in place of a word that the core profile removed. Empty for any other word.
std::string replacementInCore(glsl::Tokens code, std::size_t index, glsl::Stage stage) {
    const Token& word = code[index];
    if (word.is("attribute") || word.is("varying"))
        return word.is("varying") && stage == glsl::Stage::Vertex ? "'out'" : "'in'";
    if (word.is("gl_FragColor") || word.is("gl_FragData"))
        return "an 'out vec4' of your own";
    const bool isCalled = index + 1 < code.size() && code[index + 1].is('(');
    const std::string lookup = isCalled ? glsl::modernLookup(word.text) : "";
    return lookup.empty() ? "" : fmt::format("'{}'", lookup);
}

/// Other drivers keep these in the core profile up to GLSL 4.10.
void checkRemovedWords(const EngineStage& stage, Diagnostics& diagnostics) {
    const glsl::Tokens code = stage.code.tokens;
    const glsl::Names names = glsl::resolveNames(code);
    std::set<std::string_view> reported;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (!code[i].isIdentifier() || names.symbolAt(i))
            continue;
        if (const std::string replacement = replacementInCore(code, i, stage.stage);
            !replacement.empty() && reported.insert(code[i].text).second)
            diagnostics
                .report(glsl::codes::notOnPlatform, code[i].originIn(*stage.source),
                        fmt::format("macOS has no '{}' in {}", code[i].text, spellLanguage(stage.version)))
                .withHelp("use " + replacement);
    }
}

void checkSamplerCount(const EngineStage& stage, std::span<const glsl::Variable> variables, Diagnostics& diagnostics) {
    constexpr std::uint64_t mostSamplers = 16;
    std::uint64_t count = 0;
    for (const glsl::Variable& variable : variables)
        if (variable.kind == glsl::Variable::Kind::Texture && variable.reached)
            count += std::max(variable.type.arraySize(), 1U);
    if (count > mostSamplers)
        diagnostics
            .report(
                glsl::codes::notOnPlatform, placeOfMain(stage),
                fmt::format("the {} stage uses more samplers than the {} of macOS", nameOf(stage.stage), mostSamplers))
            .withHelp(fmt::format("it uses {}", count));
}

void checkForMacOs(const EngineStage& stage, std::span<const glsl::Variable> variables, Diagnostics& diagnostics) {
    if (stage.stage == glsl::Stage::Compute)
        diagnostics.report(glsl::codes::notOnPlatform, stage.versionWhere, "macOS has no compute shaders")
            .withHelp("switch the program off there");
    else if (stage.version.number > macOsVersion)
        diagnostics.report(glsl::codes::notOnPlatform, stage.versionWhere,
                           fmt::format("macOS has no {}; it stops at 4.10", spellLanguage(stage.version)));
    else if (stage.version.number >= 140)
        checkRemovedWords(stage, diagnostics);
    checkSamplerCount(stage, variables, diagnostics);
}

} // namespace

void checkStage(const EngineStage& stage, Platform platform, std::span<const glsl::Variable> variables,
                Diagnostics& diagnostics) {
    checkRequiredExtensions(stage, platform, diagnostics);
    checkInterpolatedGlobals(stage, diagnostics);
    if (stage.version == glsl::Version{110})
        checkConstantCalls(stage, diagnostics);
    if (stage.stage == glsl::Stage::Vertex && !stage.version.atLeast(140, 100))
        checkPositionIsWritten(stage, diagnostics);
    if (platform == Platform::MacOs)
        checkForMacOs(stage, variables, diagnostics);
}

} // namespace shaderbake::verdict
