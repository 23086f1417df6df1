// Draws a baked permutation, with its parameters' values, in the preview scene.
#pragma once

#include "bake/options.h"
#include "cache/cache.h"
#include "preview/scene.h"
#include "preview/texture_cache.h"

namespace shaderbake::preview {

struct View {
    /// By default a sphere, or the whole screen for a program that takes no camera.
    std::optional<Shape> shape{};
    std::uint32_t width = 256, height = 256;
    double time = 0;
    /// The fragment output to show; by default the first.
    std::string target{};
};

/// What to draw. It all comes from a manifest and its objects, but for `given`.
struct Subject {
    const BakedProgram& program;
    const BakedPermutation& permutation;
    const Cache& cache;
    /// Values and render state on top of the program's defaults. The permutation has the last word on its axes.
    const Preset& given;
    /// To blame for a texture that cannot be read.
    Span where{};
    /// The program is for an engine whose names we do not know, so its matrices are told apart by their names.
    bool guessesByName = false;
};

/// Throws DrawError if the program cannot be drawn, or a value does not fit its uniform.
render::Picture drawPreview(render::Device& device, const Subject& subject, const View& view, TextureCache& textures);

/// SPIR-V alone, with positions left as they are: the scene's matrices are made for Vulkan already.
BakeOptions forDrawing(BakeOptions options);

/// The manifest as an engine would have it: written out and read back.
Manifest roundTrip(const Manifest& manifest);

/// Whether some stage of the program samples this parameter.
bool isSampled(const BakedProgram& program, std::string_view parameter);

} // namespace shaderbake::preview
