// From a technique's macros to a program's axes.
#pragma once

#include "formats/jme/material_definition.h"

namespace shaderbake::jme {

/// A parameter that goes to a macro.
struct MacroParameter {
    std::string parameter, macro;
    Span where;
    /// A node's condition names it, so the author means it to be unset at times, whatever its default.
    bool isTested = false;
};

/// Adds an axis for each of these, and for what the engine defines as it draws. The stages must be in place.
void addAxes(Program& program, std::span<const MacroParameter> bound, const Technique& technique);

/// The lines that the engine puts before a stage, but for the axes' macros.
MappedText prologue(Stage stage, const Technique& technique);

/// The macros that `prologue` and the engine's own axes can define.
std::vector<std::string> engineMacros(const Technique& technique);

} // namespace shaderbake::jme
