#include "bake/caveats.h"

#include "bake/codes.h"
#include "glsl/reachability.h"
#include "glsl/webgl.h"

#include <algorithm>

namespace shaderbake {

void reportCaveats(const LoweredStage& stage, const BakeOptions& options, Diagnostics& diagnostics) {
    const MappedText& source = stage.source().text;
    if (!stage.unit.dialect.vulkan && stage.unit.dialect.version == glsl::Version{100, true})
        for (const auto& [token, message] : glsl::findWebGl1Faults(stage.output, stage.unit.stage))
            diagnostics.report(codes::portability, token.originIn(source), message + " (target glsl)")
                .withHelp("many OpenGL ES 2.0 devices take it; for browsers, use --glsl-version 300es");

    const glsl::Tokens code = stage.output.tokens;
    if (const glsl::Version version = stage.unit.dialect.version; version.es && version.number <= 300)
        for (const auto& [token, message] : glsl::findDeepStructs(code))
            diagnostics.report(codes::portability, token.originIn(source), message + " (target glsl)")
                .withHelp("OpenGL ES itself has no such limit; a uniform block counts as one level");

    std::vector<Target> lossy = stage.compilation.targets;
    std::erase_if(lossy, [](Target target) { return !infoOf(target).lossOf; });
    if (lossy.empty() || std::ranges::none_of(code, mayBeLost))
        return;
    const glsl::Names names = glsl::resolveNames(code);
    const std::vector<bool> isReachable = glsl::findReachable(code, names);
    for (std::size_t at = 0; at + 1 < code.size(); ++at)
        for (const Target target : isReachable[at] && names.isUndeclared(at) ? std::span(lossy) : std::span<Target>())
            if (std::string loss = infoOf(target).lossOf({code, names, at}, options.compile.versions); !loss.empty())
                diagnostics.report(codes::lossyTranslation, code[at].originIn(source), std::move(loss));
}

} // namespace shaderbake
