// Writes small jMonkeyEngine packs for tests.
#pragma once

#include "testing/support.h"

namespace shaderbake::testing {

/// What `shaderbake init` writes.
Files starterPack();

/// A .j3md whose vertex stage starts with a CommonVert named Vert, which passes on texCoord1 and vertColor.
std::string nodeMaterial(std::string_view parameters, std::string_view fragmentNodes,
                         std::string_view vertexNodes = "");

/// A ShaderNode block, on one line. A definition with no ':' is looked for in N.j3sn.
std::string node(std::string_view name, std::string_view definition, std::string_view inputs,
                 std::string_view outputs = "", std::string_view condition = "");

/// Adds a definition to N.j3sn, and its code as NAME.glsl. Pins are separated by ';'.
void define(Files& files, const std::string& name, std::string_view type, std::string_view inputs,
            std::string_view outputs, std::string code);

/// A .j3md with one classic technique, and its m.vert and m.frag. The default vertex shader passes `uv` on.
Files classicPack(std::string_view parameters, std::string_view defines, std::string fragment, std::string vertex = "");

} // namespace shaderbake::testing
