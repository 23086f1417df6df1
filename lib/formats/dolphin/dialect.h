// Dolphin's interface for custom shaders has changed three times, and its version macro never did.
#pragma once

#include "base/json.h"
#include "formats/dolphin/shader_code.h"

namespace shaderbake::dolphin {

enum class Dialect {
    /// Textures are layers of the game's: samp[X_UNIT] and X_COORD.
    A,
    /// custom_main returns a colour, whose alpha is dropped.
    B,
    /// custom_main returns a CustomShaderOutput.
    C,
    /// process_vertex and process_fragment.
    D,
};

struct DialectSign {
    Dialect dialect = Dialect::B;
    /// What gives it away.
    Span where{};
    std::string what{};
};

/// `description` is the shader's JSON, if it could be read.
DialectSign findDialect(const ShaderCode& code, const Json* description);

/// For A and D, which are not compiled.
void reportOtherDialect(const DialectSign& sign, Diagnostics& diagnostics);

/// Where custom_main is defined, or nothing after reporting that Dolphin cannot call it.
std::optional<Span> findEntryPoint(const ShaderCode& code, Diagnostics& diagnostics);

} // namespace shaderbake::dolphin
