#pragma once

#include "bake/compilation.h"

namespace shaderbake {

/// A linked stage as the tokens that go to the compiler, each still tied to the author's text.
struct LoweredStage {
    LoweredStage(const Compilation& owner, const LinkedStage& stage, const BakeOptions& options,
                 Diagnostics& diagnostics);

    const Compilation& compilation;
    const LinkedStage& linked;
    const Variant& variant;
    glsl::Unit unit;
    glsl::Output output;

    const StageSource& source() const { return compilation.program().stages[variant.stage]; }
    CompileJob job(const BakeOptions& options) const;
};

/// `used` is null for a stage that was not optimised.
Reflection reflect(const Compilation& compilation, const LinkedStage& stage, const UsedSlots* used);

} // namespace shaderbake
