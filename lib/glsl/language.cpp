#include "glsl/language.h"

#include "base/strings.h"

namespace shaderbake::glsl {

std::string_view nameOf(Stage stage) {
    constexpr std::array names{"vertex", "tess-control", "tess-evaluation", "geometry",     "fragment", "compute",
                               "task",   "mesh",         "ray-generation",  "intersection", "any-hit",  "closest-hit",
                               "miss",   "callable"};
    return names[static_cast<std::size_t>(stage)];
}

std::string_view extensionOf(Stage stage) {
    constexpr std::array extensions{".vert", ".tesc", ".tese", ".geom",  ".frag",  ".comp",  ".task",
                                    ".mesh", ".rgen", ".rint", ".rahit", ".rchit", ".rmiss", ".rcall"};
    return extensions[static_cast<std::size_t>(stage)];
}

std::optional<Stage> parseStage(std::string_view name) {
    for (const Stage stage : allStages)
        if (nameOf(stage) == name)
            return stage;
    return std::nullopt;
}

std::optional<Version> Version::parse(std::string_view name) {
    if (!isOneOf(name, "110 120 130 140 150 330 400 410 420 430 440 450 460 100es 300es 310es 320es"))
        return std::nullopt;
    return Version{static_cast<int>(parseInteger(name.substr(0, 3)).value()), name.ends_with("es")};
}

std::string Version::name() const {
    return std::to_string(number) + (es ? "es" : "");
}

std::string Version::directive() const {
    return "#version " + std::to_string(number) + (es && number > 100 ? " es" : "");
}

} // namespace shaderbake::glsl
