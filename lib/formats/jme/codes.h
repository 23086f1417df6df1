#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::jme::codes {

inline constexpr Code syntax{"syntax", Severity::Error,
                             "A statement in a .j3md, .j3sn, .j3m or the like is malformed or unknown."};
inline constexpr Code badLoop{"bad-loop", Severity::Error, "A #for or #struct is malformed."};
inline constexpr Code importCycle{"import-cycle", Severity::Error, "A file imports itself, directly or not."};
inline constexpr Code unknownDefinition{"unknown-definition", Severity::Error,
                                        "A node's definition is not in the file named."};
inline constexpr Code withdrawn{"withdrawn", Severity::Warning,
                                "A file starts with Exception, so the engine refuses to load it."};
inline constexpr Code unclosedBlock{"unclosed-block", Severity::Warning, "A file ends inside a block."};
inline constexpr Code ignored{"ignored", Severity::Warning, "Something has no effect, here or in the engine."};
inline constexpr Code missingTexture{"missing-texture", Severity::Warning, "A texture is in none of the asset roots."};
inline constexpr Code textureCase{"texture-case", Severity::Warning,
                                  "A texture's path differs from its name in letter case."};
inline constexpr Code engineRefuses{"jme-incompatible", Severity::Error,
                                    "With --compat jme: shaderbake takes this, but jMonkeyEngine 3.9 does not."};
inline constexpr Code badSignature{"bad-signature", Severity::Error, "A signature has a bad name, type or list."};
inline constexpr Code noDomain{"no-domain", Severity::Error, "A technique uses Domain variables, but has no domain."};
inline constexpr Code wrongPart{"wrong-part", Severity::Error,
                                "A middleware is named where a domain is needed, or the reverse."};
inline constexpr Code badField{"bad-field", Severity::Error,
                               "A packed field's size or encoding does not suit its kind or its format."};
inline constexpr Code fieldOverflows{"field-overflows", Severity::Error, "A packed field runs past the last channel."};
inline constexpr Code fieldStraddles{"field-straddles", Severity::Error, "A packed field lies across two channels."};

inline constexpr std::array all{&syntax,      &badLoop,       &importCycle,    &unknownDefinition,
                                &withdrawn,   &unclosedBlock, &ignored,        &missingTexture,
                                &textureCase, &engineRefuses, &badSignature,   &noDomain,
                                &wrongPart,   &badField,      &fieldOverflows, &fieldStraddles};

} // namespace shaderbake::jme::codes
