// Defines are parameters, each with an axis that stays pinned at the author's value until a project opens it.
#pragma once

#include "compose/recipe.h"
#include "program/program.h"

namespace shaderbake::compose {

/// What a project says about a name.
struct Request {
    std::string name{};
    /// As after `-D Name=`.
    std::vector<std::string> values{};
    bool opensAxis = false;
    Span where{};
};

/// Call it once the stages are composed. Macros are the names in capitals, and the last definition of one counts.
/// A request for a macro that the stages name and nothing defines adds that macro.
void addDefines(Program& program, std::span<const Definition> definitions, std::span<const Request> requests,
                Diagnostics& diagnostics);

/// Of `definitions`, those that give a value to a macro that the stages name.
std::vector<Definition> usedDefinitions(const Program& program, std::span<const Definition> definitions);

} // namespace shaderbake::compose
