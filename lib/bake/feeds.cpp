#include "bake/feeds.h"

#include "bake/codes.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// By the rules of glUniform: the types must be equal, but any scalar sets a bool, and a bool is sent as an int.
bool canSet(std::string_view declared, std::string_view given) {
    return declared == given || (declared == "bool" && isOneOf(given, "int float")) ||
           (declared == "int" && given == "bool");
}

} // namespace

void checkFeeds(std::span<const Feed> feeds, std::span<const glsl::Variable> variables, Diagnostics& diagnostics) {
    for (const glsl::Variable& variable : variables) {
        if (variable.kind != glsl::Variable::Kind::Value || !variable.reached)
            continue;
        const auto feed = std::ranges::find(feeds, variable.name, &Feed::uniform);
        if (feed == feeds.end())
            continue;
        if (!feed->unlessMended.empty()) {
            diagnostics
                .report(codes::unfedUniform, variable.where, fmt::format("the engine never sets '{}'", variable.name))
                .withNote(feed->where, "the technique is here")
                .withHelp(feed->unlessMended);
        } else if (!canSet(variable.type.name, feed->type)) {
            Diagnostic& fault =
                diagnostics.report(codes::unfedUniform, variable.where,
                                   fmt::format("'{}' is {} here, but the engine sets it as {}, which OpenGL refuses",
                                               variable.name, variable.type.name, feed->type));
            if (feed->where.file)
                fault.withNote(feed->where, "the parameter is here");
        }
    }
}

} // namespace shaderbake
