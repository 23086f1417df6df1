#pragma once

#include "base/hash.h"
#include "permute/select.h"
#include "verdict/sent_stage.h"

namespace shaderbake::verdict {

/// A stage with distinct text, once judged.
struct JudgedStage {
    /// The first setting that gives it, as an index into the selection.
    std::size_t setting;
    glsl::Version version{};
    Span versionWhere{};
    /// Nothing if its declarations could not be read.
    std::optional<glsl::Interface> io{};
    Diagnostics faults{};
};

/// The selected settings of one program under one EngineBuild, boiled down to the stages that can differ.
struct BuildCases {
    BuildCases(const Selection& chosen, const ProgramScripts& scripts, const EngineBuild& build);

    /// A selected setting that the build is for.
    struct Case {
        std::size_t selected;
        /// With the build's pins.
        Setting setting;
        /// For each stage, an index into `views`.
        std::vector<std::size_t> views{};
    };
    /// A stage under one combination of the axes that it can see.
    struct View {
        std::size_t stage, firstCase;
        /// An index into `judged`, once it has been judged.
        std::size_t judged = 0;
    };

    const Selection* selection;
    EngineCompiler compiler;
    std::vector<Case> cases;
    std::vector<View> views;
    /// A deque, so that entries stay in place while others are added.
    std::deque<JudgedStage> judged;
    /// By the hash of their text.
    std::unordered_map<Hash, std::size_t> judgedByText;
};

} // namespace shaderbake::verdict
