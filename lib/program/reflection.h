// All that an engine needs to feed one compiled stage.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace shaderbake {

/// The two std140 blocks that loose uniforms are gathered into, as `--bindings auto` numbers them.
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
    /// Of its block.
    std::uint32_t set = 0;
    /// The initialiser's numbers, separated by spaces, if they can be worked out.
    std::string initialValue{};
    auto operator<=>(const Uniform&) const = default;
};

/// A member of a block. A struct is followed by its own members, named as in "lights[0].color".
struct BlockMember {
    std::string name{}, type{};
    /// In bytes, from the start of the block. An unbounded array has size 0.
    std::uint32_t offset = 0, size = 0;
    /// An array of arrays counts as one, with the stride of its innermost.
    std::uint32_t arraySize = 0, arrayStride = 0, matrixStride = 0;
    bool isRowMajor = false, isUnbounded = false;
    auto operator<=>(const BlockMember&) const = default;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(name, type, offset, size, arraySize, arrayStride, matrixStride, isRowMajor, isUnbounded);
    }
};

/// Where the last of them ends.
std::uint32_t bytesOf(std::span<const BlockMember> members);

struct SpecializationConstant {
    std::string name{}, type{};
    std::uint32_t id = 0;
    /// A number, "true" or "false".
    std::string defaultValue{};
    auto operator<=>(const SpecializationConstant&) const = default;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(name, type, id, defaultValue);
    }
};

struct Resource {
    /// A Texture has a sampler combined with it. These numbers are stored in archives.
    enum class Kind {
        UniformBlock,
        StorageBuffer,
        Texture,
        Image,
        Sampler,
        SeparateTexture,
        InputAttachment,
        AccelerationStructure,
        PushConstants
    };
    /// The buffers that a target needs for what GLSL has built in. The first two are HLSL's, the others Metal's.
    enum class Builtin { None, NumWorkGroups, BaseVertex, BufferSizes, ImageAtomics };

    /// "World" and "Material" for the gathered blocks.
    std::string name{};
    Kind kind = Kind::Texture;
    /// The GLSL type of a texture or image.
    std::string type{};
    /// In its Vulkan descriptor set. Push constants have none.
    std::uint32_t binding = 0;
    /// Metal's buffer or texture index, and Direct3D's b, t or u register.
    std::uint32_t mslIndex = 0, hlslIndex = 0;
    std::uint32_t arraySize = 0;
    /// The bytes of a uniform block or of push constants, rounded up to 16; of a storage buffer, less an unbounded
    /// array. A gathered block's is the same in all stages and permutations.
    std::uint32_t size = 0;
    /// A texture's sampler in Metal and Direct3D. It is the texture's own index unless the program has over 16
    /// textures.
    std::uint32_t samplerIndex = 0;
    /// A storage buffer or an image that Direct3D gets in a t register, as nothing writes it.
    bool isReadOnly = false;
    /// If it is one, it has no binding, and an index in one target only. ImageAtomics has the name of its image.
    Builtin builtin = Builtin::None;

    std::uint32_t set = 0, hlslSpace = 0;
    /// An array whose size the engine chooses.
    bool isUnbounded = false;
    std::uint32_t inputAttachmentIndex = 0;
    /// Of the author's own blocks, and of shared ones. The World and Material blocks have Uniforms instead.
    std::vector<BlockMember> members{};
    /// A block of loose uniforms that the project declares, and that is the same in all its programs.
    bool isShared = false;
    /// WebGPU has neither combined samplers nor push constants. This is where, in `set`, it gets a Texture's sampler,
    /// or the push constants as a uniform block.
    std::optional<std::uint32_t> webGpuBinding{};
    /// What OpenGL's GLSL calls it, if two stages use `name` for different things.
    std::string glslName{};

    bool isBuffer() const {
        return kind == Kind::UniformBlock || kind == Kind::StorageBuffer || kind == Kind::PushConstants;
    }
    bool hasSampler() const { return kind == Kind::Texture || kind == Kind::Sampler; }
    /// "buffer" or "texture", for what mslIndex counts. Empty for a Sampler, which has only samplerIndex.
    std::string_view metalSlot() const;
    /// Likewise "b", "t" or "u".
    std::string_view direct3dRegister() const;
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
    /// All 0 but in a compute, task or mesh stage.
    std::array<std::uint32_t, 3> workGroupSize{};
    std::vector<SpecializationConstant> specializationConstants{};
    /// With `--bindings sdl3`: the counts that SDL asks for, by the names of its fields.
    std::map<std::string, std::uint32_t> sdlCounts{};
    bool operator==(const Reflection&) const = default;
};

} // namespace shaderbake
