// Which language a program's stage files are in.
#pragma once

#include "glsl/script.h"
#include "program/program.h"

namespace shaderbake::plain {

/// "HLSL", "WGSL" or "Metal" if the stage is plainly that, and otherwise nothing.
std::string_view foreignLanguageOf(const glsl::Script& stage);

/// Its first #version. Nothing if it has none, or one that has been reported.
std::optional<glsl::Version> versionOf(const glsl::Script& stage, Diagnostics& diagnostics);

/// Vulkan's GLSL, unless the stages use something that only OpenGL's has, and nothing that only Vulkan's has.
/// `version` is the latest that any of them names.
SourceDialect dialectOf(std::span<const StageSource> stages, std::span<const glsl::Script> scripts,
                        glsl::Version version);

/// What glslang defines in that stage, as in GL_VERTEX_SHADER.
std::string_view macroOfStage(Stage stage);

} // namespace shaderbake::plain
