// One draw, as plain values. Everything is bound by name, from the stages' reflection alone.
//
// Conventions are OpenGL's (y is up, counter-clockwise is front), but clip-space depth runs from 0 to 1.
#pragma once

#include "base/errors.h"
#include "glsl/language.h"
#include "glsl/types.h"
#include "program/reflection.h"
#include "render/image.h"

#include <map>

namespace shaderbake::render {

/// The widest and tallest draw. Every Vulkan device can do it.
inline constexpr std::uint32_t largestDrawSide = 4096;

/// The call asks for something that cannot be drawn. The device stays usable.
struct DrawError : UsageError {
    using UsageError::UsageError;
};

struct Shader {
    glsl::Stage stage = glsl::Stage::Vertex;
    /// Must be valid: drivers do not check it.
    std::string spirv{};
    std::string entryPoint = "main";
    Reflection reflection{};
};

/// Converted to whatever type the shader declares. A vector that is too short is filled up from (0, 0, 0, 1).
struct Attribute {
    /// Numbers for each vertex: 16 for a mat4, column by column.
    std::uint32_t components = 0;
    /// Those of one vertex make a constant.
    std::vector<double> values{};

    static Attribute constant(std::vector<double> value) {
        return {static_cast<std::uint32_t>(value.size()), std::move(value)};
    }
};

struct Mesh {
    /// By GLSL name. One that is missing is (0, 0, 0, 1) or the identity.
    std::map<std::string, Attribute> attributes{};
    std::vector<std::uint32_t> indices{};
    /// 1 for points, 2 for lines, 3 for triangles; under tessellation, the size of a patch.
    std::uint32_t verticesPerPrimitive = 3;
};

/// Converted to whatever the sampler is: integer samplers get whole numbers, and shadow samplers red as depth.
/// A single layer serves for all the faces of a cube. There are no mipmaps.
struct Texture {
    enum class Filter { Linear, Nearest };
    enum class Wrap { Repeat, Mirror, Clamp };

    Image image{};
    Filter filter = Filter::Linear;
    Wrap wrap = Wrap::Repeat;
};

/// By GLSL name, flat: arrays element by element, matrices column by column, with no padding.
using UniformValues = std::map<std::string, std::vector<double>>;

struct DrawCall {
    std::vector<Shader> shaders{};
    Mesh mesh{};
    /// What is not given is the uniform's initialiser if that is plain numbers, else the identity or zero.
    UniformValues uniforms{};
    /// By GLSL name; "name[2]" is one sampler of an array. One that is missing is white, or zero for integers.
    /// Blocks other than the gathered ones hold zeros. Images, and multisample and buffer samplers, are a DrawError.
    std::map<std::string, Texture> textures{};
    /// As in Program::renderState, with jMonkeyEngine's defaults. Keys that do not bear on drawing are ignored.
    std::map<std::string, std::string> renderState{};
    std::uint32_t width = 1, height = 1;
    /// What the targets hold beforehand. Integers wrap: -1 is 0xffffffff in a uint target. Depth starts at 1.
    Vec4 clear{};
    /// If not empty, float targets start as this instead, stretched to fit.
    Image backdrop{};
};

/// What one fragment output wrote, at 32 bits a channel and unclamped. Channels that it lacks are left as they were.
struct Target {
    /// "name[1]" for an element of an array.
    std::string name{};
    std::uint32_t location = 0;
    glsl::ValueType type{};
    Image image{};
};

struct DrawResult {
    /// By location.
    std::vector<Target> targets{};
    /// In red.
    Image depth{};
};

} // namespace shaderbake::render
