// The names that Dolphin gives a custom shader, declared in words of our own.
#pragma once

#include "formats/dolphin/dialect.h"
#include "formats/dolphin/properties.h"

namespace shaderbake::dolphin {

/// A draw has at most this many textures, and as many texture coordinates.
inline constexpr std::size_t mostPerDraw = 8;
/// The length of data.texcoord.
inline constexpr std::string_view coordinateCountMacro = "SHADERBAKE_TEXCOORDS";

struct DataMember {
    std::string_view type, name, dimension;
    /// The statement that fills it in a struct named `d`.
    std::string_view fill;
};

/// The members of CustomShaderData, in order.
std::span<const DataMember> dataMembers();

/// The text of the macro TEX_COORD<index>.
std::string texCoordMacro(std::size_t index);

/// Whether Dolphin's own pixel shader declares this at file scope.
bool isDolphinsOwn(std::string_view name);

/// What stands before the author's code, but for the macros that vary with the draw.
/// Faults in it are laid at the property concerned, or else at `entry`.
MappedText declareInterface(const ShaderCode& code, Dialect dialect, std::span<const Property> given, Span entry);

} // namespace shaderbake::dolphin
