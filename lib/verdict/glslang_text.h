#pragma once

#include "compile/judge_job.h"
#include "verdict/sent_stage.h"

namespace shaderbake::verdict {

/// A stage as glslang gets it. glslang stands in for a driver, so what it would refuse and drivers take is respelt.
class GlslangText {
public:
    /// A `version` above the stage's own stands in for extensions that glslang lacks.
    GlslangText(const EngineStage& stage, const EngineCompiler& compiler, glsl::Version version);

    const glsl::Output& output() const { return output_; }
    JudgeJob job() const;
    /// The job's faults, without those that only SPIR-V has, and with the reason for those that we brought about.
    std::vector<CompileFault> asDriversSeeThem(std::vector<CompileFault> faults) const;

private:
    glsl::Stage stage_;
    glsl::Output output_;
    glsl::Spellings spellings_;
    bool hasMinimalLoops_, hasDemotedConstants_ = false;
};

} // namespace shaderbake::verdict
