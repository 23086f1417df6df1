// Turns defines into parameters. Each gets an axis, which is pinned at the author's value unless the project file
// lists it under "axes".
#pragma once

#include "compose/recipe.h"
#include "program/program.h"

namespace shaderbake::compose {

/// The values that the project file gives to a name.
struct Request {
    std::string name{};
    /// As after `-D Name=`.
    std::vector<std::string> values{};
    /// Whether the name is listed under "axes", so that all of its values are baked.
    bool opensAxis = false;
    Span where{};
};

/// Adds a parameter and an axis for each macro. The stages must be composed already, as the kind of axis depends on
/// how they use it. A macro is a definition's name in capitals, and its last definition counts. A request can also
/// add a macro that has no definition, if the stages mention it.
void addDefines(Program& program, std::span<const Definition> definitions, std::span<const Request> requests,
                Diagnostics& diagnostics);

/// Returns the definitions that have a value and whose macro the stages mention.
std::vector<Definition> usedDefinitions(const Program& program, std::span<const Definition> definitions);

} // namespace shaderbake::compose
