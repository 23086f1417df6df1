// Will the engine run it? Each program is judged as its engine hands it to an OpenGL driver: with the engine's
// rewriting and none of ours, at the version and profile that it gets.
//
//     setting, EngineBuild -> sent_stage -> glslang_text, stage_rules -> link_rules -> driver_opinion
#pragma once

#include "bake/bake.h"

namespace shaderbake::verdict {

enum class Judges { BuiltIn, BuiltInAndDriver };

struct Verdict {
    std::size_t distinctStages = 0;
    /// What the machine's driver calls itself, if it was asked.
    std::string renderer{};
};

/// Judges every selected setting under each of its program's engineBuilds. Of `options`, only those that concern
/// running jobs count. Throws EnvironmentError if the driver is to be asked and there is none.
Verdict judgePrograms(std::span<const Selection> selections, const BakeOptions& options, Judges judges,
                      Diagnostics& diagnostics, const BakeObserver& observer = {});

} // namespace shaderbake::verdict
