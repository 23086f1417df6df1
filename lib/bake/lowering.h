#pragma once

#include "bake/track.h"

namespace shaderbake {

/// A linked stage as the tokens that go to the compiler, each still tied to the author's text.
struct LoweredStage {
    LoweredStage(const Track& owner, const LinkedStage& stage, const BakeOptions& options, Diagnostics& diagnostics);

    const Track& track;
    const LinkedStage& linked;
    const Variant& variant;
    glsl::Unit unit;
    glsl::Output output;

    const StageSource& source() const { return track.program().stages[variant.stage]; }
    CompileJob job(const BakeOptions& options) const;
};

/// `used` is null for a stage that was not optimised.
Reflection reflect(const Track& track, const LinkedStage& stage, const UsedSlots* used);

} // namespace shaderbake
