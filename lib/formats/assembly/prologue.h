// What luma.gl puts ahead of every stage.
#pragma once

#include "compose/recipe.h"
#include "program/program.h"

namespace shaderbake::assembly {

/// Takes every #version out of `text`, wherever it stands, and returns what the first said.
std::optional<glsl::Version> takeVersion(MappedText& text, Diagnostics& diagnostics);

/// The extensions that the prologue asks for in ES 100.
std::vector<std::string> prologueExtensions();

/// SHADER_TYPE_VERTEX or SHADER_TYPE_FRAGMENT, as a line.
std::string stageDefine(Stage stage);

/// All but the version and the defines. It leaves out any macro that `source` or `defines` gives a value of its own.
std::string prologue(Stage stage, std::string_view id, const MappedText& source,
                     std::span<const compose::Definition> defines);

} // namespace shaderbake::assembly
