#include "bake/source_listing.h"

#include <fmt/format.h>

namespace shaderbake {

std::string listSource(const Program& program, const StageSource& stage) {
    std::string_view text = stage.text.text();
    std::string listing = program.rules.version.directive() + "\n";
    // The directive must stay first, if the author wrote one there.
    if (const std::size_t lineEnd = text.find('\n');
        text.starts_with("#version") && lineEnd != std::string_view::npos) {
        listing = text.substr(0, lineEnd + 1);
        text.remove_prefix(lineEnd + 1);
    }
    for (const Axis& axis : program.axes)
        if (axis.pinned)
            for (const glsl::Define& define : axis.values[*axis.pinned].defines)
                listing += fmt::format("#define {} {}\n", define.name, define.text);
    return listing.append(text);
}

} // namespace shaderbake
