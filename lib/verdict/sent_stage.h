#pragma once

#include "glsl/writer.h"
#include "permute/scripts.h"

namespace shaderbake::verdict {

/// A program under one of its EngineBuilds. Safe to share between threads.
class EngineCompiler {
public:
    EngineCompiler(const ProgramScripts& scripts, const EngineBuild& build);

    const ProgramScripts& scripts() const { return *scripts_; }
    const Program& program() const { return scripts_->program(); }
    const EngineBuild& build() const { return *build_; }

    /// What the engine would send for this stage. It is not worth judging if there are errors.
    EngineStage send(std::size_t stage, const Setting& setting, Diagnostics& diagnostics) const;

private:
    const ProgramScripts* scripts_;
    const EngineBuild* build_;
    /// By stage.
    std::vector<BuiltinMacros> builtins_;
};

/// The stage's directives and tokens as they stand.
glsl::Output textOf(const EngineStage& stage);

/// As in "GLSL 1.10" and "GLSL ES 3.00".
std::string spellLanguage(glsl::Version version);

} // namespace shaderbake::verdict
