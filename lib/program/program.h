// What every input format becomes. Nothing downstream knows which format a Program came from.
#pragma once

#include "program/axis.h"
#include "program/condition.h"

#include <map>

namespace shaderbake {

using glsl::Stage;

struct StageSource {
    Stage stage;
    /// Whole but for the axes' defines, with all its #if guards, and mapped to the author's files.
    MappedText text;
};

/// Something the author can set by name. Those that change the code are also axes.
struct Parameter {
    enum class Kind { Boolean, Integer, Real, Other };

    std::string name{};
    Kind kind = Kind::Other;
    /// The format's own word for its type.
    std::string type{};
    /// The uniform that it feeds, if any.
    std::string uniform{};
    /// Numbers separated by spaces, "true" or "false", or a texture's asset path.
    std::optional<std::string> defaultValue{};
};

/// What the engine does for a uniform that it knows by name.
struct Feed {
    std::string uniform;
    /// The GLSL type of the value that it sets.
    std::string type;
    /// If it sets none after all, what the author must do.
    std::string unlessMended{};
    Span where{};
};

/// A fault that the front end has proved for some settings, without compiling them.
struct Hazard {
    Condition when;
    Diagnostic diagnostic;
};

/// Settings that are not permutations.
struct Exclusion {
    Condition when;
    std::string reason;
    Span where{};
};

/// Parameter values that something needs baked: a material instance, or a profile.
struct Preset {
    std::string name{};
    /// As in Parameter::defaultValue. An empty value clears the parameter.
    std::map<std::string, std::string> values{};
    std::map<std::string, std::string> renderState{};
    /// The file it came from, relative to its asset root.
    std::string file{};
};

/// How the GLSL is to be read.
struct SourceRules {
    /// What the source is written in, and the __VERSION__ it sees when baked for Vulkan, Metal and Direct3D.
    glsl::Version version{};
    /// Extensions whose macros are defined.
    std::vector<std::string> extensions{};
    glsl::PreprocessorRules preprocessor = glsl::PreprocessorRules::Glsl;
    bool mergeDuplicates = false;
    /// The engine mends shaders before a driver sees them, dropping unused functions for one; do the same.
    bool repairs = false;
    /// Loose uniforms whose names start with this go into the world block, the rest into the material block.
    std::string worldPrefix = "g_";
    /// The attribute that takes location 0.
    std::string positionAttribute = "inPosition";
};

struct Program {
    /// Relative to its asset root.
    std::string file{};
    /// Unique within the file and signature. May be empty where a file is one program.
    std::string technique{};
    std::string signature{};
    Span where{};

    SourceRules rules{};
    /// In pipeline order.
    std::vector<StageSource> stages{};
    std::vector<Parameter> parameters{};
    std::vector<Axis> axes{};
    std::vector<Exclusion> exclusions{};
    std::vector<Hazard> hazards{};
    std::vector<Preset> presets{};
    std::vector<Feed> feeds{};
    /// Files that it needs and lacks. That is a fault only if the program is chosen, and then it is not baked.
    std::vector<Diagnostic> missingFiles{};
    /// It is not the pack's own, and is here only because its presets need it.
    bool isDependency = false;
    /// What to bake when the user does not say: only the defaults, not every permutation.
    bool bakesDefaultsOnly = false;
    /// Passed through to the manifest, in the format's own words.
    std::map<std::string, std::string> renderState{}, forcedRenderState{}, properties{};

    /// "file", "file:technique" or "file:technique@signature".
    std::string name() const;
    /// Whether `pattern`, with * and ?, matches its name, its file, or its name without the signature.
    bool matches(std::string_view pattern) const;
    const StageSource* find(Stage stage) const;
};

/// The formula for a condition on axes that are `logic`'s variables, in order. An unknown axis is never set.
Formula formulaOver(const Condition& condition, std::span<const Axis> axes, Logic& logic);

} // namespace shaderbake
