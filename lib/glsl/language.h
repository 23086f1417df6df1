#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace shaderbake::glsl {

/// These numbers are stored in archives, so a new stage goes last.
enum class Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment,
    Compute,
    Task,
    Mesh,
    RayGeneration,
    Intersection,
    AnyHit,
    ClosestHit,
    Miss,
    Callable,
};

/// In pipeline order.
inline constexpr std::array openGlStages{Stage::Vertex,   Stage::TessControl, Stage::TessEvaluation,
                                         Stage::Geometry, Stage::Fragment,    Stage::Compute};
inline constexpr std::array allStages{
    Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry,      Stage::Task,
    Stage::Mesh,   Stage::Fragment,    Stage::Compute,        Stage::RayGeneration, Stage::Intersection,
    Stage::AnyHit, Stage::ClosestHit,  Stage::Miss,           Stage::Callable};

constexpr bool isVulkanOnly(Stage stage) {
    return stage >= Stage::Task;
}
constexpr bool tracesRays(Stage stage) {
    return stage >= Stage::RayGeneration;
}
constexpr bool hasWorkGroup(Stage stage) {
    return stage == Stage::Compute || stage == Stage::Task || stage == Stage::Mesh;
}

/// As glslang has it: ".vert", ".rgen".
std::string_view extensionOf(Stage stage);
/// As on the command line and in the manifest.
std::string_view nameOf(Stage stage);
std::optional<Stage> parseStage(std::string_view name);

struct Version {
    int number = 110;
    bool es = false;

    /// "330", "300es".
    static std::optional<Version> parse(std::string_view name);
    std::string name() const;
    std::string directive() const;

    /// Whether it has a feature that came with these versions.
    bool atLeast(int desktop, int embedded) const { return number >= (es ? embedded : desktop); }
    /// Has attribute, varying and texture2D, not in, out and texture.
    bool isLegacy() const { return !atLeast(130, 300); }
    bool operator==(const Version&) const = default;
};

/// For Version::atLeast.
inline constexpr int never = 9999;

/// The GLSL that a stage is written out as.
struct Dialect {
    Version version;
    bool vulkan = false;
};

} // namespace shaderbake::glsl
