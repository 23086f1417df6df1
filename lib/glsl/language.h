#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace shaderbake::glsl {

/// In pipeline order.
enum class Stage { Vertex, TessControl, TessEvaluation, Geometry, Fragment, Compute };

inline constexpr std::array allStages{Stage::Vertex,   Stage::TessControl, Stage::TessEvaluation,
                                      Stage::Geometry, Stage::Fragment,    Stage::Compute};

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
