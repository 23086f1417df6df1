#pragma once

#include "bake/binding_model.h"
#include "bake/tools.h"
#include "base/cancellation.h"
#include "compile/job.h"
#include "glsl/writer.h"

#include <shaderbake/executor.h>

#include <map>

namespace shaderbake {

struct BakeOptions {
    /// Sorted, each once.
    std::vector<Target> targets{Target::Spirv};
    CompileOptions compile{};
    glsl::ClipSpace clipSpace = glsl::ClipSpace::Unchanged;
    BindingModel bindings{};
    /// Without it, each stage is for the oldest Vulkan from 1.1 on that can have it.
    std::optional<std::uint32_t> vulkanVersion{};
    /// -g: the objects hold the author's files and lines.
    bool keepsSource = false;
    /// The commands that the user gave for the targets' tools, and what `settle` found.
    std::map<Target, std::string> toolCommands{};
    std::vector<Tool> tools{};
    /// False for a check, which ships nothing, and so need not report a limit that only a guessed value passes.
    bool keepsOutput = true;

    // These change how long it takes, never what comes out.
    unsigned jobs = 1;
    api::JobLimits jobLimits{};
    /// Where stages are compiled. With none, they are compiled on threads.
    api::Executor* executor = nullptr;
    Cancellation cancellation{};

    bool wants(Target target) const;
    bool hasRegisterSpaces() const { return compile.versions[Target::Hlsl] > 50; }
    bool servesWebGpu() const { return bindings.kind == BindingModel::Kind::WebGpu || wants(Target::Wgsl); }
    /// Call it before baking, once all settings are in. It finds the targets' tools, and raises the shader model if the
    /// bindings need register spaces. Throws UsageError for settings that contradict each other.
    void settle();
    /// Those that shape the output, by their names in shaderbake.json.
    std::map<std::string, std::string> describe() const;
};

/// Ours and the compilers'.
std::map<std::string, std::string> toolVersions();

} // namespace shaderbake
