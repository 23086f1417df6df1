// manifest.json: from program, signature and parameter values to each stage's objects and reflection.
// docs/manifest.md and docs/schemas/manifest.schema.json describe it for engines.
#pragma once

#include "base/hash.h"
#include "program/program.h"
#include "program/reflection.h"
#include "target/target.h"

namespace shaderbake {

inline constexpr std::uint32_t manifestVersion = 1;

struct Artifact {
    Target target = Target::Spirv;
    /// Of its content.
    Hash hash{};
    std::string entryPoint{};

    /// Relative to the cache directory.
    std::string path() const { return "objects/" + hash.hex() + std::string(extensionOf(target)); }
    auto operator<=>(const Artifact&) const = default;
};

struct BakedStage {
    Stage stage = Stage::Vertex;
    std::vector<Artifact> artifacts{};
    Reflection reflection{};

    const Artifact* find(Target target) const;
};

struct BakedPermutation {
    Setting setting{};
    /// Indices into BakedProgram::stages, in pipeline order.
    std::vector<std::uint32_t> stages{};
};

struct BakedAxis {
    std::string name{};
    Axis::Kind kind = Axis::Kind::Switch;
    /// As AxisValue::label.
    std::vector<std::string> values{};
    Logic::Value defaultValue = 0;
};

struct BakedProgram {
    std::string file{}, technique{}, signature{};
    std::map<std::string, std::string> properties{}, renderState{}, forcedRenderState{};
    std::vector<Parameter> parameters{};
    std::vector<BakedAxis> axes{};
    std::vector<BakedStage> stages{};
    /// Sorted by setting.
    std::vector<BakedPermutation> permutations{};

    /// With no stages or permutations yet.
    static BakedProgram describing(const Program& program);
    const BakedPermutation* find(const Setting& setting) const;
};

struct Manifest {
    /// Versions by name, ours among them.
    std::map<std::string, std::string> tools{};
    /// The options that shaped the objects, by their names in shaderbake.json.
    std::map<std::string, std::string> options{};
    std::vector<BakedProgram> programs{};
};

/// Each word as a number that JSON and C would take, with 1 for "true" and 0 for "false". None if any is no number.
std::vector<std::string> numbersIn(std::string_view words);
/// None if it has no default, or one that is a name.
std::vector<std::string> defaultNumbersOf(const Parameter& parameter);

std::string toJson(const Manifest& manifest);
/// One stage's reflection, written out in full.
std::string toJson(const Reflection& reflection);

/// Throws EnvironmentError, with `name` and the cause, if it is damaged or from a newer shaderbake.
Manifest parseManifest(std::string json, const std::string& name);

} // namespace shaderbake
