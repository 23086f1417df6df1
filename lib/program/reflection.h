// All that an engine needs to feed one compiled stage.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace shaderbake {

/// The two std140 blocks that loose uniforms are gathered into.
inline constexpr std::uint32_t worldBinding = 0, materialBinding = 1;

/// An attribute, a varying or a fragment output.
struct StageVariable {
    std::string name{};
    std::string type{};
    std::uint32_t location = 0;
    /// 0 for no array, here and below.
    std::uint32_t arraySize = 0;
    bool flat = false;
    /// The first component of its location that an attribute or a colour takes.
    std::uint32_t component = 0;
    auto operator<=>(const StageVariable&) const = default;
};

/// A loose uniform. Matrices are column-major on every target, and a bool is stored as a 4-byte uint.
struct Uniform {
    std::string name{};
    std::string type{};
    /// Of its block.
    std::uint32_t binding = 0;
    std::uint32_t offset = 0;
    std::uint32_t arraySize = 0, arrayStride = 0, matrixStride = 0;
    /// Its initialiser in the source, as GLSL.
    std::string initial{};
    auto operator<=>(const Uniform&) const = default;
};

struct Resource {
    enum class Kind { UniformBlock, StorageBuffer, Texture, Image };
    /// The buffers that a target needs for what GLSL has built in. The first two are HLSL's, the others Metal's.
    enum class Builtin { None, NumWorkGroups, BaseVertex, BufferSizes, ImageAtomics };

    /// "World" and "Material" for the gathered blocks.
    std::string name{};
    Kind kind = Kind::Texture;
    /// The GLSL type of a texture or image.
    std::string type{};
    /// In Vulkan's descriptor set 0.
    std::uint32_t binding = 0;
    /// Metal's buffer or texture index, and Direct3D's b, t or u register.
    std::uint32_t mslIndex = 0, hlslIndex = 0;
    std::uint32_t arraySize = 0;
    /// Bytes in a gathered block: a multiple of 16, and the same in all stages and permutations.
    std::uint32_t size = 0;
    /// A texture's sampler in Metal and Direct3D. It is the texture's own index unless the program has over 16
    /// textures.
    std::uint32_t samplerIndex = 0;
    /// A storage buffer that no stage of the permutation writes, which Direct3D gets in a t register.
    bool isReadOnly = false;
    /// If it is one, it has no binding, and an index in one target only. ImageAtomics has the name of its image.
    Builtin builtin = Builtin::None;

    bool isForHlslAlone() const { return builtin == Builtin::NumWorkGroups || builtin == Builtin::BaseVertex; }
    auto operator<=>(const Resource&) const = default;
};

/// By Resource::Builtin, as in the manifest.
inline constexpr std::array<std::string_view, 5> builtinBufferNames{"", "numWorkGroups", "baseVertex", "bufferSizes",
                                                                    "imageAtomics"};

constexpr std::string_view nameOf(Resource::Builtin builtin) {
    return builtinBufferNames[static_cast<std::size_t>(builtin)];
}

struct Reflection {
    std::vector<StageVariable> inputs{}, outputs{};
    std::vector<Uniform> uniforms{};
    std::vector<Resource> resources{};
    std::vector<Resource> builtinBuffers{};
    /// All 0 but in a compute stage.
    std::array<std::uint32_t, 3> workGroupSize{};
    bool operator==(const Reflection&) const = default;
};

} // namespace shaderbake
