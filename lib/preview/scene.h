// A material on a shape, with a camera, lights and stand-ins for all that its author has not set.
#pragma once

#include "render/device.h"

namespace shaderbake::preview {

enum class Shape {
    Sphere,
    Cube,
    Quad,
    /// Fills the viewport, with identity matrices. Positions run from -1 to 1 and texture coordinates from 0 to 1.
    Screen,
    /// The same with positions from 0 to 1, which is what jMonkeyEngine's post-processing filters expect.
    Filter,
};

/// "sphere", "cube", "quad", "screen" or "filter".
std::optional<Shape> parseShape(std::string_view name);

/// With all of jMonkeyEngine's attributes, under its names.
render::Mesh meshOf(Shape shape);

struct Scene {
    Shape shape = Shape::Sphere;
    std::uint32_t width = 256, height = 256;
    /// g_Time, in seconds.
    double time = 0;
    /// The technique's LightMode, which decides how g_LightData is laid out and in which space.
    std::string lightMode{};
    /// Each pixel of a picture is the mean of this many squared; fewer if the draw would be too large.
    std::uint32_t supersampling = 3;
};

/// jMonkeyEngine's 32 world parameters, and what its lighting logic sets: a key, a fill and a rim light.
render::UniformValues worldUniforms(const Scene& scene);

/// Completes a call that has its shaders and any values of its own, which win: gives it the scene's size, mesh and
/// world parameters, and stand-ins for the textures, attributes and uniforms that nothing else gives a value.
/// A mesh with indices is kept whole; one with none adds its attributes to the shape's.
render::DrawCall inScene(render::DrawCall call, const Scene& scene);

/// Draws `call` in the scene over a dark chequer, which shows through where it discards or is not opaque.
/// Shows the target of that name, or else the first; for a pass that writes no colour, depth.
render::Picture drawInScene(render::Device& device, render::DrawCall call, const Scene& scene,
                            std::string_view target = {});

} // namespace shaderbake::preview
