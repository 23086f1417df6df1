// Ties what a stage uses to what Iris binds there, and checks that the two agree.
#pragma once

#include "formats/iris/directives.h"
#include "formats/iris/resources.h"
#include "formats/iris/stage_facts.h"

namespace shaderbake::iris {

/// A program's use of something that outlasts it.
struct Touch {
    /// Without aliases: "colortex4", a custom image's name, or "bufferObject.2".
    std::string resource{};
    /// What the author calls it, and for a storage buffer, which member.
    std::string label{}, member{};
    Access access{};
    /// It starts out empty, so reading it makes sense only if the pack writes it.
    bool needsWriter = false;
    Span where{};
};

struct Bindings {
    const EntryName& entry;
    const Resources& resources;
    /// Those in force in this program, and those on any line of the pack.
    std::span<const FormatDirective> ownFormats, allFormats;

    /// Nothing if Iris binds nothing there.
    std::optional<Touch> bind(const ResourceUse& use, Diagnostics& diagnostics) const;
    std::vector<Touch> bindOutputs(std::span<const glsl::Variable> outputs, const RenderTargets& targets,
                                   Diagnostics& diagnostics) const;
};

} // namespace shaderbake::iris
