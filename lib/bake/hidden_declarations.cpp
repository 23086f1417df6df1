#include "bake/hidden_declarations.h"

#include "base/strings.h"
#include "glsl/vulkan_source.h"

#include <algorithm>
#include <set>

namespace shaderbake {
namespace {

using glsl::Section;
using glsl::Token;

/// A macro may be defined in several branches. Each round takes another of its definitions.
constexpr std::size_t mostRounds = 4;

bool declaresInterface(const glsl::Macro& macro) {
    return !isOneOf(macro.name.text, "attribute varying") && std::ranges::any_of(macro.body, [](const Token& t) {
        return isOneOf(t.text, "uniform buffer attribute in");
    });
}

bool mayHideDeclarations(const glsl::Script& script) {
    std::set<std::string_view> structs;
    const glsl::Tokens tokens = script.tokens();
    for (std::size_t i = 0; i + 3 < tokens.size(); ++i) {
        if (tokens[i].is("struct"))
            structs.insert(tokens[i + 1].text);
        if (tokens[i].is("uniform") && (tokens[i + 1].is("struct") || structs.contains(tokens[i + 1].text)))
            return true;
    }
    return std::ranges::any_of(script.sections(),
                               [](const Section& s) { return s.macro && declaresInterface(*s.macro); });
}

/// The code of every branch, one after the other. Sets `isLast` unless some macro has a later definition.
glsl::Preprocessed expandAllBranches(const ProgramScripts& scripts, std::size_t stage, std::size_t round,
                                     bool& isLast) {
    const glsl::Script& script = scripts.script(stage);
    glsl::MacroTable macros;
    for (const std::size_t axis : scripts.visibleAxes(stage))
        for (std::size_t value = 0; value < scripts.program().axes[axis].values.size(); ++value)
            if (!scripts.program().axes[axis].values[value].isGuess)
                for (const glsl::Macro& macro : scripts.macrosOf(axis, value))
                    macros[macro.name.text] = &macro;
    glsl::Preprocessed all;
    Diagnostics ignored;
    glsl::MacroExpander expander(macros, script.text(), all.spellings, ignored);
    std::map<std::string_view, std::size_t> definitions;
    isLast = true;
    for (const Section& section : script.sections()) {
        if (section.kind == Section::Kind::Code)
            expander.expand(section.tokens, all.tokens);
        else if (section.macro && definitions[section.macro->name.text]++ <= round)
            macros[section.macro->name.text] = &*section.macro;
        else if (section.macro && declaresInterface(*section.macro))
            isLast = false;
    }
    return all;
}

} // namespace

std::vector<glsl::Variable> findHiddenDeclarations(const ProgramScripts& scripts,
                                                   std::span<const DeclaredVariable> declared) {
    const Program& program = scripts.program();
    std::set<std::string_view> known;
    for (const DeclaredVariable& entry : declared)
        known.insert(entry.variable.name);
    std::vector<glsl::Variable> hidden;
    for (std::size_t stage = 0; stage < program.stages.size(); ++stage) {
        const StageSource& source = program.stages[stage];
        bool isLast = program.dialect.isVulkan || !mayHideDeclarations(scripts.script(stage));
        for (std::size_t round = 0; round < mostRounds && !isLast; ++round) {
            // Branches side by side are not valid GLSL, but their declarations can still be read.
            Diagnostics ignored;
            glsl::Unit unit = glsl::analyze(expandAllBranches(scripts, stage, round, isLast), source.text,
                                            {source.stage, program.dialect.version, {{450}}, true}, ignored);
            for (glsl::Variable& variable : unit.io.variables)
                if (variable.mentioned && !variable.hasUnknownType && !known.contains(variable.name) &&
                    (variable.isUniform() ||
                     (variable.kind == glsl::Variable::Kind::Input && source.stage == Stage::Vertex)))
                    hidden.push_back(std::move(variable));
        }
    }
    return hidden;
}

std::vector<DeclaredVariable> findVulkanDeclarations(const ProgramScripts& scripts) {
    std::vector<DeclaredVariable> declared;
    for (std::size_t stage = 0; stage < scripts.program().stages.size(); ++stage) {
        const StageSource& source = scripts.program().stages[stage];
        bool isLast = false;
        for (std::size_t round = 0; round < mostRounds && !isLast; ++round) {
            Diagnostics ignored;
            glsl::Unit unit = glsl::analyzeVulkan(expandAllBranches(scripts, stage, round, isLast), source.text,
                                                  {source.stage}, ignored);
            for (glsl::Variable& variable : unit.io.variables)
                if (variable.isUniform() ||
                    (variable.kind == glsl::Variable::Kind::Input && source.stage == Stage::Vertex))
                    declared.push_back({std::move(variable), false});
        }
    }
    return declared;
}

} // namespace shaderbake
