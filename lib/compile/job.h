// A compile job is a plain value in and a plain value out, so that it can run in another process or come from a cache.
#pragma once

#include "glsl/language.h"
#include "program/reflection.h"
#include "target/target.h"

#include <cstdint>
#include <vector>

namespace shaderbake {

enum class Optimization { None, Speed, Size };

inline constexpr std::uint32_t usualVulkanVersion = 11;

struct CompileOptions {
    Optimization optimization = Optimization::Speed;
    bool strip = false;
    TargetVersions versions{};
    /// Of Vulkan, as 11 for 1.1.
    std::uint32_t vulkanVersion = usualVulkanVersion;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(optimization, strip, vulkanVersion);
        for (std::uint32_t& number : versions.numbers)
            archive(number);
    }
};

/// Where each target gets what the job's source has at `binding` of set 0.
struct ResourceSlots {
    std::uint32_t binding = 0, mslIndex = 0, hlslIndex = 0, samplerIndex = 0;
    /// For a buffer, mslIndex again. For an image, the buffer through which Metal does its atomic operations.
    std::uint32_t mslBufferIndex = 0;
    /// A storage buffer or an image that Direct3D gets in a t register.
    bool isReadOnly = false;
    /// One of the author's own, whose members are to be reflected.
    bool isAuthorsBlock = false;
    /// As in Resource. The source has no binding for push constants, so theirs is only a number for them.
    Resource::Kind kind = Resource::Kind::UniformBlock;
    std::uint32_t hlslSpace = 0, vulkanSet = 0, vulkanBinding = binding, webGpuBinding = 0;
    std::string glslName{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(binding, mslIndex, hlslIndex, samplerIndex, mslBufferIndex, isReadOnly, isAuthorsBlock, kind, hlslSpace,
                vulkanSet, vulkanBinding, webGpuBinding, glslName);
    }
};

/// A varying that a translation must know more of than the stage's own source says.
struct VaryingFix {
    enum class Action {
        /// OpenGL matches varyings by name, so two ends that differ both get `name`.
        RenameInput,
        RenameOutput,
        /// Direct3D matches varyings by their order, so a fragment stage must declare just what the stage before
        /// writes.
        AddInput,
        DropInput,
    };

    Action action = Action::RenameInput;
    std::uint32_t location = 0;
    std::string name{};
    /// For AddInput: a scalar, vector or matrix type, or an array of one.
    std::string type{};
    std::uint32_t arraySize = 0;
    bool isFlat = false;
    bool operator==(const VaryingFix&) const = default;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(action, location, name, type, arraySize, isFlat);
    }
};

/// The author's files, and where in them each line of a job's source stands.
struct DebugInfo {
    struct File {
        std::string name, text;

        template <typename Archive>
        void visit(Archive& archive) {
            archive(name, text);
        }
    };
    std::vector<File> files{};
    /// By the source's line, from 0: an index into `files`, and a line there. Line 0 is nowhere.
    std::vector<std::uint32_t> fileOfLine{}, lineOfLine{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(files, fileOfLine, lineOfLine);
    }
};

struct CompileJob {
    glsl::Stage stage = glsl::Stage::Vertex;
    /// Vulkan GLSL, or OpenGL's if `isForOpenGl`.
    std::string source{};
    /// Either Target::Glsl alone, or any of the others.
    std::vector<Target> targets{};
    CompileOptions options{};
    std::vector<ResourceSlots> slots{};
    /// The source points y down for Vulkan, which Metal and Direct3D must undo.
    bool flipsY = false;
    /// For Target::Glsl: the same tokens laid out for people, which becomes the object.
    std::string formatted{};
    /// Constants that glslang cannot fold have been made variables, which even GLSL ES must then let pass.
    bool hasDemotedConstants = false;
    /// The source is the author's own Vulkan GLSL. All that it declares is kept, and Target::Glsl is a translation.
    bool isAsAuthored = false;
    /// The SPIR-V is to have no combined samplers, as in WebGPU.
    bool splitsSamplers = false;
    std::vector<VaryingFix> varyings{};
    /// If it has files, the SPIR-V keeps them and their lines.
    DebugInfo debug{};

    bool isForOpenGl() const { return !isAsAuthored && targets == std::vector{Target::Glsl}; }

    template <typename Archive>
    void visit(Archive& archive) {
        archive(stage, source, targets, options, slots, flipsY, formatted, hasDemotedConstants, isAsAuthored,
                splitsSamplers, varyings, debug, options.versions.glsl.number, options.versions.glsl.es);
    }
};

struct CompileFault {
    enum class Kind { Glsl, InvalidSpirv, Translation, Crash, Tool };

    Kind kind = Kind::Glsl;
    /// In the job's source. 0 if unknown.
    std::uint32_t line = 0;
    /// The token that the compiler quotes, if any; for a translation, the target; for a tool, its name.
    std::string subject{};
    std::string text{};
    /// What to do about it.
    std::string help{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(kind, line, subject, text, help);
    }
};

struct CompiledObject {
    Target target = Target::Spirv;
    std::string content{};
    std::string entryPoint{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(target, content, entryPoint);
    }
};

/// A buffer that a translation needs and the author did not declare.
struct BuiltinBuffer {
    Resource::Builtin kind = Resource::Builtin::None;
    /// Its b register or Metal buffer index.
    std::uint32_t index = 0;
    /// For ImageAtomics, the image's.
    std::uint32_t binding = 0;

    auto operator<=>(const BuiltinBuffer&) const = default;
    template <typename Archive>
    void visit(Archive& archive) {
        archive(kind, index, binding);
    }
};

/// What only the compiler knows for certain of a stage's interface.
struct CompiledInterface {
    struct Block {
        /// As ResourceSlots::binding.
        std::uint32_t binding = 0;
        std::vector<BlockMember> members{};
        bool operator==(const Block&) const = default;

        template <typename Archive>
        void visit(Archive& archive) {
            archive(binding, members);
        }
    };
    /// The author's own.
    std::vector<Block> blocks{};
    std::vector<SpecializationConstant> constants{};
    bool operator==(const CompiledInterface&) const = default;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(blocks, constants);
    }
};

/// What is left after optimisation.
struct UsedSlots {
    /// Sorted.
    std::vector<std::uint32_t> bindings{}, inputLocations{};
    std::vector<BuiltinBuffer> builtinBuffers{};
    CompiledInterface compiled{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(bindings, inputLocations, builtinBuffers, compiled);
    }
};

struct CompileResult {
    /// If there are any, there are no objects.
    std::vector<CompileFault> faults{};
    std::vector<CompiledObject> objects{};
    UsedSlots used{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(faults, objects, used);
    }
};

} // namespace shaderbake
