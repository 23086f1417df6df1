// What an engine that mends shaders does before a driver sees them.
#pragma once

#include "glsl/preprocessor.h"

namespace shaderbake::glsl {

/// Starts a declaration that the engine supplies. It gives way to one of the author's own.
inline constexpr std::string_view suppliedMarker = "shaderbake_supplied";

/// Offsets in a Script's text.
struct TextRange {
    std::uint32_t begin, end;
};

/// Drops each function that nothing else names, so that faults in it never show, and settles supplied declarations
/// and vendors' extensions. Returns where the dropped functions were, in order.
std::vector<TextRange> repair(Preprocessed& stage);

} // namespace shaderbake::glsl
