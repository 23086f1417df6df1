#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::graph::codes {

inline constexpr Code unknownName{"unknown-name", Severity::Error,
                                  "A mapping names a node, pin or parameter that is not there."};
inline constexpr Code duplicateName{"duplicate-name", Severity::Error, "Two nodes or pins have one name."};
inline constexpr Code typeMismatch{"type-mismatch", Severity::Error,
                                   "The two sides of a mapping have different types."};
inline constexpr Code badSwizzle{"bad-swizzle", Severity::Error, "A swizzle names components that its variable lacks."};
inline constexpr Code badMapping{"bad-mapping", Severity::Error, "A mapping joins things that cannot be joined."};
inline constexpr Code cycle{"cycle", Severity::Error, "Nodes feed each other in a circle."};
inline constexpr Code noPosition{"no-position", Severity::Error, "No vertex node gives a position."};
inline constexpr Code noMain{"no-main", Severity::Error, "A node's code has no complete main function."};
inline constexpr Code producerOff{"producer-off", Severity::Error,
                                  "An input with no default is fed by a node that can be off."};
inline constexpr Code unfedInput{"unfed-input", Severity::Warning,
                                 "An input with no default is read while nothing feeds it."};
inline constexpr Code unsetOutput{"unset-output", Severity::Warning,
                                  "An output is read, but its node's code never names it."};
inline constexpr Code earlyReturn{"early-return", Severity::Warning,
                                  "A return in a node's main skips the nodes of a domain."};
inline constexpr Code unusedAttribute{"unused-attribute", Severity::Warning,
                                      "A signature lists an attribute that looks like a misspelling of one it lacks."};
inline constexpr Code droppedEffect{"dropped-effect", Severity::Warning,
                                    "A node with a side effect is left out, as nothing reads it."};
inline constexpr Code leftSwizzle{"left-swizzle", Severity::Warning,
                                  "A swizzle on the left keeps components that jMonkeyEngine sets to zero."};
inline constexpr Code ifdefInput{"ifdef-input", Severity::Warning,
                                 "#ifdef of an input is true here and false in jMonkeyEngine."};
inline constexpr Code samplerCondition{"sampler-condition", Severity::Warning,
                                       "A sampler follows mappings that jMonkeyEngine ignores."};
inline constexpr Code reboundCondition{"rebound-condition", Severity::Warning,
                                       "A condition works here and never holds in jMonkeyEngine."};
inline constexpr Code missingAttribute{"missing-attribute", Severity::Error,
                                       "A signature's mesh lacks an attribute that has no default."};
inline constexpr Code unknownTarget{"unknown-target", Severity::Error,
                                    "A signature asks for a target that the domain lacks."};
inline constexpr Code notProvided{"not-provided", Severity::Error,
                                  "A material needs a variable that a signature's domain does not provide."};
inline constexpr Code unusedGlobal{"unused-global", Severity::Warning,
                                   "With a domain: what is written to a Global reaches no target."};

inline constexpr std::array all{
    &unknownName,  &duplicateName,    &typeMismatch,     &badSwizzle,       &badMapping,    &cycle,
    &noPosition,   &noMain,           &producerOff,      &unfedInput,       &droppedEffect, &leftSwizzle,
    &ifdefInput,   &samplerCondition, &reboundCondition, &missingAttribute, &unknownTarget, &notProvided,
    &unusedGlobal, &unsetOutput,      &earlyReturn,      &unusedAttribute};

} // namespace shaderbake::graph::codes
