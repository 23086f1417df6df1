// For tests of behaviour: run shaderbake as a user would, and draw what it bakes.
#pragma once

#include "render/draw.h"
#include "testing/support.h"

namespace shaderbake::testing {

using Words = std::vector<std::string>;

struct Run {
    int status;
    std::string out, err;

    std::string all() const { return out + err; }
};

/// Skips the test without Vulkan and its validation layer. `draw`, and `run` for `render`, see to that themselves.
void skipUnlessCanDraw();

/// In this process, with `folder` as the working directory.
Run run(const TemporaryFolder& folder, const Words& arguments);
/// In a folder of its own.
Run run(const Files& files, const Words& arguments);

/// Builds with `arguments`, and draws the first program's default permutation, as pinned by -D, from the manifest
/// alone. `values` adds uniforms, textures, attributes and a size to a quad that fills the viewport, with identity
/// matrices. Throws if the build fails or the validation layer objects.
render::DrawResult draw(const TemporaryFolder& folder, const Words& arguments, render::DrawCall values = {});

/// The one pixel of each output, rounded to four places, as in "0.5 0.25 1 1 | 0 0 0 1". A discarded one is all -1.
std::string drawPixel(const Files& files, const Words& arguments = {}, render::DrawCall values = {});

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
