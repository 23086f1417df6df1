#include "bake/source_listing.h"

#include <fmt/format.h>

namespace shaderbake {

std::string listSource(const Program& program, const StageSource& stage) {
    std::string marked(stage.text.text());
    for (auto offset = stage.fallbacks.rbegin(); offset != stage.fallbacks.rend(); ++offset)
        marked.insert(*offset, "shaderbake_supplied ");
    std::string_view text = marked;
    std::string listing = program.dialect.version.directive() + "\n";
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
