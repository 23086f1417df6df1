// The steps of analyze that bring old GLSL up to date.
#pragma once

#include "glsl/unit.h"

#include <map>

namespace shaderbake::glsl {

/// From a new name to the author's.
using OriginalNames = std::map<std::string_view, std::string_view>;

/// Renames what the author called `sample`, `texture` or `round`, if the unit's dialect has claimed the word.
OriginalNames freeReservedNames(Unit& unit, Version source);

/// texture2D to texture, and the like.
void modernizeBuiltins(Unit& unit);

/// Turns gl_FragColor and gl_FragData[n] into declared outputs. Declarations must have been lifted.
void declareLegacyOutputs(Unit& unit, const MappedText& source, Diagnostics& diagnostics);

/// `wanted`, lengthened until the unit has no such name.
std::string_view unusedName(Unit& unit, std::string wanted);

/// The modern name of a lookup such as texture2DProjLodEXT, or nothing.
std::string modernLookup(std::string_view name);

/// Renames the calls for which `rename` gives a name, unless the code declares that function itself. The old shadow
/// lookups give a vec4, so they are wrapped in a constructor.
void renameLookups(std::vector<Token>& code, Spellings& spellings, std::string (*rename)(std::string_view));

} // namespace shaderbake::glsl
