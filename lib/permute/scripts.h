#pragma once

#include "program/program.h"

namespace shaderbake {

/// A program's stages, tokenized once for all its permutations. Safe to share between threads.
/// The program must not change while this lives.
class ProgramScripts {
public:
    ProgramScripts(const Program& program, Diagnostics& diagnostics);

    const Program& program() const { return *program_; }
    /// Stages are numbered as in Program::stages.
    const glsl::Script& script(std::size_t stage) const { return scripts_[stage]; }
    /// The axes that can change a stage: those whose macros it names.
    const std::vector<std::size_t>& visibleAxes(std::size_t stage) const { return visible_[stage]; }
    const std::vector<glsl::Macro>& macrosOf(std::size_t axis, std::size_t value) const {
        return axisMacros_[axis][value];
    }

    /// `builtins` come from a BuiltinMacros. The rules are by default the program's.
    glsl::Preprocessed preprocess(std::size_t stage, const Setting& setting, const glsl::MacroTable& builtins,
                                  Diagnostics& diagnostics, std::optional<glsl::PreprocessorRules> rules = {}) const;

private:
    const Program* program_;
    std::vector<glsl::Script> scripts_;
    std::vector<std::vector<std::size_t>> visible_;
    std::vector<std::vector<std::vector<glsl::Macro>>> axisMacros_;
};

/// What a compiler of one version defines by itself.
class BuiltinMacros {
public:
    BuiltinMacros(glsl::Version version, const SourceDialect& dialect);
    /// For source that will be compiled as that very version, which some extensions need a floor for.
    static BuiltinMacros forOpenGl(glsl::Version version, SourceDialect dialect);
    BuiltinMacros(BuiltinMacros&&) = default;

    const glsl::MacroTable& table() const { return table_; }

private:
    std::vector<glsl::Define> defines_;
    std::vector<glsl::Macro> macros_;
    glsl::MacroTable table_;
};

} // namespace shaderbake
