#include "bake/provided_uniforms.h"

#include "bake/codes.h"
#include "base/strings.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

/// By the rules of glUniform: the types must be equal, but any scalar sets a bool, and a bool is sent as an int.
bool canSet(std::string_view declared, std::string_view given) {
    return declared == given || (declared == "bool" && isOneOf(given, "int float")) ||
           (declared == "int" && given == "bool");
}

} // namespace

void checkProvidedUniforms(std::span<const ProvidedUniform> provided, std::span<const glsl::Variable> variables,
                           Diagnostics& diagnostics) {
    for (const glsl::Variable& variable : variables) {
        if (variable.kind != glsl::Variable::Kind::Value || !variable.reached)
            continue;
        const ProvidedUniform* known = findNamed(provided, variable.name);
        if (!known)
            continue;
        if (!known->howToRequest.empty()) {
            diagnostics
                .report(codes::unfedUniform, variable.where, fmt::format("the engine never sets '{}'", variable.name))
                .withNote(known->where, "the technique is here")
                .withHelp(known->howToRequest);
        } else if (!canSet(variable.type.name, known->type)) {
            Diagnostic& fault =
                diagnostics.report(codes::unfedUniform, variable.where,
                                   fmt::format("'{}' is {} here, but the engine sets it as {}, which OpenGL refuses",
                                               variable.name, variable.type.name, known->type));
            if (known->where.file)
                fault.withNote(known->where, "the parameter is here");
        }
    }
}

} // namespace shaderbake
