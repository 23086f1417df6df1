// How an engine hands a program to an OpenGL driver, so that `check` can judge what the driver would see.
#pragma once

#include "glsl/preprocessor.h"
#include "program/condition.h"

#include <map>

namespace shaderbake {

/// Where a game runs. Android stands for OpenGL ES and WebGL alike.
enum class Platform { Desktop, MacOs, Android };

/// A preprocessed stage on its way to the driver.
struct EngineStage {
    glsl::Stage stage;
    const MappedText* source;
    /// The #version that the driver gets, and the line that decides it.
    glsl::Version version;
    Span versionWhere;
    glsl::Preprocessed code;
};

/// One of the ways in which an engine compiles a program: a language, on a platform.
struct EngineBuild {
    Platform platform = Platform::Desktop;
    /// What the engine starts each stage as, and the line that decides it. `rewrite` may change both.
    glsl::Version version{};
    Span where{};
    /// For the stages that have their own.
    std::map<glsl::Stage, std::pair<glsl::Version, Span>> languageOfStage{};
    /// The most that its faults count for.
    Severity severity = Severity::Error;

    /// The settings that it is for, and the axes that it then sets itself, by name and label.
    Condition when{};
    std::map<std::string, std::string> pins{};

    glsl::PreprocessorRules preprocessor = glsl::PreprocessorRules::Driver;
    /// Those whose macros are defined.
    std::vector<std::string> extensions{};
    /// Every #extension line counts, even one in a branch that is not taken.
    bool hoistsExtensions = false;
    /// The engine declares a varying that the stage before lacks, and converts between vectors of other sizes.
    bool patchesVaryings = false;
    /// The driver is a browser, which allows no more than the specification demands.
    bool isWebGl = false;
    /// Optional. The engine's own changes to the code, and its refusals.
    std::function<void(EngineStage&, Diagnostics&)> rewrite{};
};

} // namespace shaderbake
