#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::codes {

inline constexpr Code nothingToDo{"nothing-to-do", Severity::Error, "A path holds nothing that shaderbake can read."};
inline constexpr Code skippedTemplate{"skipped-template", Severity::Note,
                                      "A file has ${...} placeholders, so it is taken for a template and skipped."};
inline constexpr Code tornUsage{"torn-usage", Severity::Note, "The last line of a usage log was cut short."};
inline constexpr Code uncheckedDefinition{
    "unchecked-definition", Severity::Note,
    "A node definition that no material uses needs something from a material, so it cannot be compiled alone."};

inline constexpr std::array ofProject{&nothingToDo, &skippedTemplate, &tornUsage, &uncheckedDefinition};

} // namespace shaderbake::codes
