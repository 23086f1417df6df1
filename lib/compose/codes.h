#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::compose::codes {

inline constexpr Code unknownHook{"unknown-hook", Severity::Error,
                                  "An injection's key is no hook, no predefined point and no text of the shader."};
inline constexpr Code badHook{"bad-hook", Severity::Error, "A hook's signature is malformed."};
inline constexpr Code hookRedeclared{"hook-redeclared", Severity::Warning,
                                     "A hook is declared twice, differently. The last declaration counts."};
inline constexpr Code unknownModule{"unknown-module", Severity::Error, "A name fits no module, or more than one."};
inline constexpr Code moduleCycle{"module-cycle", Severity::Error, "Modules depend on each other in a circle."};
inline constexpr Code moduleConflict{"module-conflict", Severity::Error, "Two different modules have one name."};
inline constexpr Code moduleBrackets{"module-brackets", Severity::Error, "A module's code leaves a bracket open."};
inline constexpr Code deprecatedName{"deprecated-name", Severity::Warning,
                                     "A shader uses a name that one of its modules has deprecated or removed."};
inline constexpr Code droppedDefine{"dropped-define", Severity::Warning,
                                    "A define has no effect, because the prologue is turned off."};

inline constexpr std::array all{&unknownHook,    &badHook,        &hookRedeclared, &unknownModule, &moduleCycle,
                                &moduleConflict, &moduleBrackets, &deprecatedName, &droppedDefine};

} // namespace shaderbake::compose::codes
