// What every input format becomes. Nothing downstream knows which format a Program came from.
#pragma once

#include "glsl/data_type.h"
#include "glsl/repairs.h"
#include "program/axis.h"
#include "program/condition.h"
#include "program/engine_build.h"

#include <map>

namespace shaderbake {

using glsl::Stage;

struct StageSource {
    Stage stage;
    /// Whole but for the axes' defines, with all its #if guards, and mapped to the author's files.
    MappedText text;
    /// The offsets of declarations that the engine supplies. Each gives way to one of the author's own.
    std::vector<std::uint32_t> fallbacks{};
    /// Where to lay a fault of the whole stage, if not at Program::where.
    Span where{};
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
    /// What the user has set it to, if anything. Empty text if they cleared it.
    std::optional<std::string> pinned{};
    /// The others of a group of which only one can be set. Setting this one clears them.
    std::vector<std::string> alternatives{};
    /// It is a macro that the source only uses, so it has no default of its own.
    bool isUndeclared = false;
};

/// A std140 block that takes in loose uniforms by name, and is the same in all programs of a project.
struct SharedBlock {
    struct Member {
        std::string name;
        glsl::DataType type;
        Span where;
    };
    std::string name{};
    std::vector<Member> members{};
};

/// A uniform that the engine knows by name.
struct ProvidedUniform {
    std::string name;
    /// The GLSL type of the value that it sets, or of the plain sampler for its texture. Empty for any.
    std::string type;
    /// Not empty if the engine sets it only once the author asks it to: how to ask.
    std::string howToRequest{};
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

/// Parameter values that something needs baked: a material instance, a profile, or a line of a usage log.
struct Preset {
    std::string name{};
    /// As in Parameter::defaultValue. An empty value clears the parameter.
    std::map<std::string, std::string> values{};
    std::map<std::string, std::string> renderState{};
    /// The file it came from, relative to its asset root.
    std::string file{};
    /// Its line, if it is from a usage log. A log goes stale, so what it cannot have is only a warning.
    std::optional<Span> loggedAt{};
};

/// How the GLSL is to be read.
struct SourceDialect {
    /// What the source is written in, and the __VERSION__ it sees when baked for Vulkan, Metal and Direct3D.
    glsl::Version version{};
    /// Extensions whose macros are defined.
    std::vector<std::string> extensions{};
    glsl::PreprocessorRules preprocessor = glsl::PreprocessorRules::Glsl;
    bool mergeDuplicates = false;
    /// What the engine does to a stage before a driver sees it, which we then do too.
    glsl::Repairs repairs{};
    /// Loose uniforms whose names start with this go into the world block, the rest into the material block.
    std::string worldPrefix = "g_";
    /// The attribute that takes location 0.
    std::string positionAttribute = "inPosition";
    /// Takes the place of gl_ in the names of fixed-function built-ins. Empty if the engine has none.
    std::string fixedFunctionPrefix = "compat_";
    /// It is Vulkan's GLSL already, and is compiled as it stands.
    bool isVulkan = false;
    /// The engine goes by the bindings and locations that the author wrote.
    bool keepsLayout = false;
};

/// Which permutations of a program matter, where the user does not say.
struct SelectionPolicy {
    enum class Demand {
        /// The engine may ask for any setting.
        AnySetting,
        /// The engine compiles the setting that it is given when it starts, so a build needs only the defaults.
        Defaults,
        /// Only its presets ask for it, as when a material uses a definition from somebody else's library.
        Presets,
    };

    Demand demand = Demand::AnySetting;
    /// A setting that it rules out switches it off, and so is no fault.
    bool isOptional = false;
    /// It shares most of its code with the pack's other programs, so one budget covers the branches of them all.
    bool sharesBudget = false;
};

struct Program {
    /// Relative to its asset root.
    std::string file{};
    /// Unique within the file and signature. May be empty where a file is one program.
    std::string technique{};
    std::string signature{};
    Span where{};

    SourceDialect dialect{};
    /// In pipeline order. None if its files are too faulty to put together: it then stands for `faultsIfChosen`.
    std::vector<StageSource> stages{};
    /// For those stages that are a file of their own: its asset path.
    std::map<Stage, std::string> stageFiles{};
    std::vector<Parameter> parameters{};
    std::vector<SharedBlock> sharedBlocks{};
    std::vector<Axis> axes{};
    std::vector<Exclusion> exclusions{};
    std::vector<Hazard> hazards{};
    std::vector<Preset> presets{};
    SelectionPolicy selection{};
    /// What the engine can feed. Each is empty if it binds whatever the author names.
    std::vector<std::string> providedAttributes{};
    std::vector<ProvidedUniform> providedUniforms{};
    /// Empty unless it is asked whether its engine would run it.
    std::vector<EngineBuild> engineBuilds{};
    /// What the front end found that counts only if the program is chosen.
    std::vector<Diagnostic> faultsIfChosen{};
    /// Where the library items, such as node definitions, are declared whose code is in its stages.
    std::vector<Span> libraryItems{};
    /// Passed through to the manifest, in the format's own words.
    std::map<std::string, std::string> renderState{}, forcedRenderState{}, properties{};

    /// "file", "file:technique" or "file:technique@signature".
    std::string name() const;
    /// Whether `pattern`, with * and ?, matches its name, its file, or its name without the signature.
    bool matches(std::string_view pattern) const;
    bool isBroken() const { return stages.empty(); }
    const StageSource* find(Stage stage) const;
    /// Where to lay a fault of one of its stages as a whole.
    Span placeOf(Stage stage) const { return find(stage)->where.file ? find(stage)->where : where; }
    /// Whether the fragment stage comes right after this one.
    bool feedsRasterizer(Stage stage) const;
    /// The preset that it is there for, or null if it is there for its own sake.
    const Preset* demandingPreset() const;
};

/// The formula for a condition on axes that are `logic`'s variables, in order. An unknown axis is never set.
Formula formulaOver(const Condition& condition, std::span<const Axis> axes, Logic& logic);

} // namespace shaderbake
