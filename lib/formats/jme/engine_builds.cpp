#include "formats/jme/engine_builds.h"

#include "base/strings.h"
#include "formats/jme/language.h"
#include "glsl/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

constexpr glsl::Version embedded100{100, true};

EngineBuild buildFor(Platform platform, glsl::Version version, Span where) {
    EngineBuild build{.platform = platform, .version = version, .where = where, .hoistsExtensions = true};
    if (version.es) {
        build.preprocessor = glsl::PreprocessorRules::EsDriver;
        if (version == embedded100)
            build.extensions = {"GL_OES_standard_derivatives", "GL_EXT_shader_texture_lod"};
    } else {
        build.extensions = {"GL_ARB_texture_multisample", "GL_ARB_shader_texture_lod", "GL_ARB_texture_rectangle",
                            "GL_EXT_texture_array"};
        if (version.number >= 150)
            build.extensions.emplace_back("GL_ARB_gpu_shader5");
    }
    return build;
}

/// The default context of the engine on macOS is the core profile.
bool isInMacOsCore(int language) {
    return language == 140 || language == 150 || language == 330 || language == 400 || language == 410;
}

bool isInMacOsLegacy(int language) {
    return language <= 120;
}

bool isOnAndroid(int language) {
    return language == 100 || versionOf(language).es;
}

/// Whether the engine could choose this technique or another of its name.
bool offers(const MaterialDefinition& material, const Technique& technique, bool (*isSupported)(int)) {
    return std::ranges::any_of(material.techniques, [&](const Technique& other) {
        return other.name == technique.name &&
               (other.usesNodes ||
                (!other.shaders.empty() && std::ranges::any_of(other.shaders.begin()->second.languages, isSupported)));
    });
}

class ClassicBuilds {
public:
    ClassicBuilds(Program& program, const MaterialDefinition& material, const Technique& technique)
        : program_(program), material_(material), technique_(technique),
          languages_(technique.shaders.at(Stage::Fragment).languages) {}

    void addListed() {
        for (std::size_t column = 0; column < languages_.size(); ++column)
            add(versionOf(languages_[column]).es ? Platform::Android : Platform::Desktop, column);
    }

    void addMacOs() {
        const auto core = highest(isInMacOsCore);
        const auto legacy = highest(isInMacOsLegacy);
        if (core || legacy)
            add(Platform::MacOs, core ? *core : *legacy);
        if (offers(material_, technique_, isInMacOsCore))
            return;
        if (offers(material_, technique_, isInMacOsLegacy))
            report(Severity::Warning, "runs on macOS only if the game asks for OpenGL 2", "list GLSL150 as well");
        else
            report(Severity::Error, "lists no language that macOS has",
                   "macOS has GLSL150, GLSL330, GLSL400 and GLSL410");
    }

    void addAndroid() {
        if (const auto column = std::ranges::find(languages_, 100); column != languages_.end()) {
            EngineBuild& build = add(Platform::Android, static_cast<std::size_t>(column - languages_.begin()));
            // Only a device with no OpenGL ES 3 would take it then.
            if (std::ranges::count(languages_, 300) > 0)
                build.severity = Severity::Warning;
        }
        if (!offers(material_, technique_, isOnAndroid))
            report(Severity::Error, "lists no language that Android has", "list GLSL300 as well");
    }

private:
    std::optional<std::size_t> highest(bool (*isSupported)(int)) const {
        std::optional<std::size_t> best;
        for (std::size_t column = 0; column < languages_.size(); ++column)
            if (isSupported(languages_[column]) && (!best || languages_[column] > languages_[*best]))
                best = column;
        return best;
    }

    EngineBuild& add(Platform platform, std::size_t column) {
        std::map<Stage, std::pair<glsl::Version, Span>> ofStage;
        for (const auto& [stage, line] : technique_.shaders) {
            const int language = line.languages[column];
            ofStage[stage] = {language == 100 && platform == Platform::Android ? embedded100 : versionOf(language),
                              line.languageWhere[column]};
        }
        const auto [version, where] = ofStage.at(Stage::Fragment);
        EngineBuild& build = program_.engineBuilds.emplace_back(buildFor(platform, version, where));
        build.languageOfStage = std::move(ofStage);
        return build;
    }

    void report(Severity severity, std::string_view what, std::string help) {
        program_.hazards.push_back({{},
                                    {.code = &glsl::codes::notOnPlatform,
                                     .severity = severity,
                                     .location = Location::of(technique_.shaders.at(Stage::Fragment).languageWhere[0]),
                                     .message = fmt::format("technique '{}' {}", technique_.name, what),
                                     .help = std::move(help)}});
    }

    Program& program_;
    const MaterialDefinition& material_;
    const Technique& technique_;
    /// Each stage has its own list. They nearly always agree, so the fragment stage's decides which column is chosen.
    std::vector<int> languages_;
};

/// The generators define macros for the old lookups in the fragment stage alone, and the loader loses #extension.
void rewriteGenerated(EngineStage& stage, Diagnostics& /*diagnostics*/) {
    stage.code.extensions.clear();
    for (glsl::Token& token : stage.code.tokens) {
        if (stage.stage == Stage::Fragment && isOneOf(token.text, "texture1D texture2D texture3D textureCube"))
            token.text = "texture";
        else if (stage.stage == Stage::Fragment && isOneOf(token.text, "texture2DLod textureCubeLod"))
            token.text = "textureLod";
    }
}

} // namespace

void addClassicBuilds(Program& program, const MaterialDefinition& material, const Technique& technique,
                      const LoadOptions& options) {
    ClassicBuilds builds(program, material, technique);
    builds.addListed();
    if (options.runsOn(Platform::MacOs))
        builds.addMacOs();
    if (options.runsOn(Platform::Android))
        builds.addAndroid();
}

void addNodeBuilds(Program& program, const LoadOptions& options) {
    for (const Platform platform : options.platforms) {
        const glsl::Version version = platform == Platform::Android ? glsl::Version{300, true} : glsl::Version{150};
        program.engineBuilds.emplace_back(buildFor(platform, version, program.where)).rewrite = rewriteGenerated;
    }
}

} // namespace shaderbake::jme
