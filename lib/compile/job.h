// A compile job is a plain value in and a plain value out, so that it can run in another process or come from a cache.
#pragma once

#include "glsl/language.h"
#include "program/reflection.h"
#include "target/target.h"

#include <cstdint>
#include <vector>

namespace shaderbake {

enum class Optimization { None, Speed, Size };

struct CompileOptions {
    Optimization optimization = Optimization::Speed;
    bool strip = false;
    TargetVersions versions{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(optimization, strip);
        for (std::uint32_t& number : versions.numbers)
            archive(number);
    }
};

/// Where Metal and Direct3D get what Vulkan has at `binding`.
struct ResourceSlots {
    std::uint32_t binding = 0, mslIndex = 0, hlslIndex = 0, samplerIndex = 0;
    /// For a buffer, mslIndex again. For an image, the buffer through which Metal does its atomic operations.
    std::uint32_t mslBufferIndex = 0;
    /// A storage buffer that Direct3D gets in a t register.
    bool isReadOnly = false;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(binding, mslIndex, hlslIndex, samplerIndex, mslBufferIndex, isReadOnly);
    }
};

struct CompileJob {
    glsl::Stage stage = glsl::Stage::Vertex;
    /// Vulkan GLSL, or OpenGL's if the target is Target::Glsl.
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

    template <typename Archive>
    void visit(Archive& archive) {
        archive(stage, source, targets, options, slots, flipsY, formatted, hasDemotedConstants);
    }
};

struct CompileFault {
    enum class Kind { Glsl, InvalidSpirv, Translation, Crash };

    Kind kind = Kind::Glsl;
    /// In the job's source. 0 if unknown.
    std::uint32_t line = 0;
    /// The token that the compiler quotes, if any; for a translation, the target.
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

/// What is left after optimisation.
struct UsedSlots {
    /// Sorted.
    std::vector<std::uint32_t> bindings{}, inputLocations{};
    std::vector<BuiltinBuffer> builtinBuffers{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(bindings, inputLocations, builtinBuffers);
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
