// The "signatures" of shaderbake.json.
#pragma once

#include "base/json.h"
#include "graph/join.h"

namespace shaderbake::jme {

struct Signature : graph::Signature {
    /// Strings of the project file. `domain` may be null.
    const Json* domain = nullptr;
    std::vector<const Json*> middlewares{};
    /// Patterns, as for Program::matches. None means all.
    std::vector<std::string> programs{};
    /// What reading it found, which has not been reported.
    std::vector<Diagnostic> faults{};
};

/// In file order. `project` may be null.
std::vector<Signature> parseSignatures(const Json* project, Diagnostics& diagnostics);

} // namespace shaderbake::jme
