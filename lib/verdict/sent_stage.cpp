#include "verdict/sent_stage.h"

#include "glsl/items.h"
#include "glsl/legibility.h"
#include "glsl/repairs.h"
#include "verdict/function_syntax.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::verdict {
namespace {

std::vector<glsl::Extension> extensionsOfAllBranches(const glsl::Script& script) {
    std::vector<glsl::Extension> extensions;
    for (const glsl::Section& section : script.sections())
        if (const glsl::Tokens words = section.arguments(); section.keyword() == "extension" && words.size() == 3)
            extensions.push_back({words[0], words[2].text});
    return extensions;
}

std::pair<glsl::Version, Span> languageOf(Stage stage, const EngineBuild& build) {
    const auto own = build.languageOfStage.find(stage);
    return own != build.languageOfStage.end() ? own->second : std::pair(build.version, build.where);
}

void checkDropped(glsl::Tokens whole, std::span<const glsl::TextRange> dropped, const EngineStage& stage,
                  Diagnostics& diagnostics) {
    for (const glsl::Tokens item : glsl::splitItems(whole)) {
        if (dropped.empty())
            return;
        if (item.front().offset == dropped.front().begin && item.back().offset == dropped.front().end &&
            !glsl::functionNameOf(item).empty()) {
            checkDroppedFunction(item, stage.version, *stage.source, diagnostics);
            dropped = dropped.subspan(1);
        }
    }
}

} // namespace

EngineCompiler::EngineCompiler(const ProgramScripts& scripts, const EngineBuild& build)
    : scripts_(&scripts), build_(&build) {
    builtins_.reserve(program().stages.size());
    for (const StageSource& source : program().stages)
        builtins_.emplace_back(languageOf(source.stage, build).first, SourceDialect{.extensions = build.extensions});
}

EngineStage EngineCompiler::send(std::size_t stage, const Setting& setting, Diagnostics& diagnostics) const {
    const StageSource& source = program().stages[stage];
    const auto [version, where] = languageOf(source.stage, *build_);
    EngineStage sent{source.stage, &source.text, version, where,
                     scripts_->preprocess(stage, setting, builtins_[stage].table(), diagnostics, build_->preprocessor)};
    if (build_->hoistsExtensions)
        sent.code.extensions = extensionsOfAllBranches(scripts_->script(stage));
    const bool dropsFunctions = program().dialect.repairs.dropsUnusedFunctions;
    const std::vector<glsl::Token> whole = dropsFunctions ? sent.code.tokens : std::vector<glsl::Token>();
    // The aliases of extensions are for glslang alone.
    const std::vector<glsl::TextRange> dropped = glsl::repair(sent.code, {dropsFunctions}, source.fallbacks);
    if (glsl::isLegible(sent.code.tokens, source.text, diagnostics) && build_->rewrite)
        build_->rewrite(sent, diagnostics);
    checkDropped(whole, dropped, sent, diagnostics);
    std::erase_if(sent.code.tokens, [](const glsl::Token& token) { return token.text.empty(); });
    return sent;
}

glsl::Output textOf(const EngineStage& stage) {
    glsl::Output output{{{stage.version.directive(), {}}}, stage.code.tokens};
    for (const auto& [name, behavior] : stage.code.extensions)
        output.directives.emplace_back(fmt::format("#extension {} : {}", name.text, behavior), name);
    return output;
}

std::string spellLanguage(glsl::Version version) {
    return fmt::format("GLSL {}{}.{:02}", version.es ? "ES " : "", version.number / 100, version.number % 100);
}

} // namespace shaderbake::verdict
