#include "project/settings.h"

#include "base/errors.h"
#include "base/strings.h"
#include "project/front_ends.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

using Text = const std::string&;

/// The position of `value` among the space-separated `choices`.
std::size_t chooseAmong(std::string_view value, std::string_view choices) {
    const std::vector<std::string_view> words = splitWords(choices);
    const auto found = std::ranges::find(words, value);
    if (found == words.end())
        throw UsageError(fmt::format("'{}' is not one of {}", value,
                                     join(std::vector<std::string>(words.begin(), words.end()), ", ")));
    return static_cast<std::size_t>(found - words.begin());
}

std::size_t countBetween(std::string_view value, std::int64_t least, std::int64_t most) {
    const std::int64_t number = parseInteger(value).value_or(least - 1);
    if (number < least || number > most)
        throw UsageError(fmt::format("'{}' is not a whole number from {} to {}", value, least, most));
    return static_cast<std::size_t>(number);
}

/// "2.1" and "21" are both 21.
std::uint32_t versionAmong(std::string value, std::string_view choices) {
    if (value.size() <= 2)
        value = value.size() == 1 ? value + ".0" : value.insert(1, ".");
    chooseAmong(value, choices);
    return static_cast<std::uint32_t>((value[0] - '0') * 10 + (value[2] - '0'));
}

void setTargets(Settings& settings, Text value) {
    std::set<Target> targets;
    for (const std::string_view name : split(value, ','))
        targets.insert(allTargets[chooseAmong(trim(name), listTargets(allTargets, " "))]);
    settings.bake.targets.assign(targets.begin(), targets.end());
    settings.namesTargets = true;
}

void setPlatforms(Settings& settings, Text value) {
    settings.platforms.clear();
    for (const std::string_view name : split(value, ','))
        settings.platforms.push_back(static_cast<Platform>(chooseAmong(trim(name), "desktop macos android")));
}

void setPin(Settings& settings, Text value) {
    const std::size_t equals = value.find('=');
    settings.pins[std::string(trim(value.substr(0, equals)))] =
        equals == std::string::npos ? std::nullopt : std::optional<std::string>(trim(value.substr(equals + 1)));
}

void disableCode(Settings& settings, Text name) {
    std::vector<std::string> names;
    for (const Code* code : allCodes()) {
        if (code->name == name && code->severity == Severity::Error)
            throw UsageError(fmt::format(
                "'{}' is an error, and only warnings can be turned off; to accept known errors use --baseline", name));
        names.emplace_back(code->name);
    }
    if (std::ranges::count(names, name) == 0)
        throw UsageError(
            std::string(trim(fmt::format("there is no diagnostic '{}'. {}", name, didYouMean(name, names)))));
    settings.disabledCodes.insert(name);
}

void setWarningFlag(Settings& settings, Text value) {
    if (value == "error" || value == "no-error")
        settings.warningsAreErrors = value == "error";
    else if (value.starts_with("no-"))
        disableCode(settings, value.substr(3));
    else
        throw UsageError("write -Werror, -Wno-error or -Wno-CODE");
}

void setGlslVersion(Settings& settings, Text value) {
    chooseAmong(value, "110 120 130 140 150 330 400 410 420 430 440 450 460 100es 300es 310es 320es");
    settings.bake.compile.versions.glsl = glsl::Version::parse(value).value();
}

void setPermutations(Settings& settings, Text value) {
    using enum PermutationMode;
    settings.permutations = std::array{All, Used, Default, Cover}[chooseAmong(value, "all used default cover")];
}

void setTimeLimit(Settings& settings, Text value) {
    settings.bake.jobLimits.seconds = parseReal(value).value_or(0);
    if (settings.bake.jobLimits.seconds < 0.001 || settings.bake.jobLimits.seconds > 1e6)
        throw UsageError(fmt::format("'{}' is not a number of seconds", value));
}

template <Target target>
void setToolCommand(Settings& settings, Text command) {
    settings.bake.toolCommands[target] = command;
}

using enum SettingSpec::Group;
using enum SettingSpec::Form;

constexpr std::array commonSpecs{
    SettingSpec{"include", "-I,--include", Input, List, "FOLDER|JAR",
                "Another asset root, searched after the pack's own",
                [](Settings& s, Text v) { s.includes.emplace_back(v); }, true},
    SettingSpec{"", "-D,--define", Input, List, "PARAM[=VALUE]", "Set a parameter, which pins its axis", setPin},
    SettingSpec{"", "-U,--undefine", Input, List, "PARAM", "Clear a parameter, which pins its axis",
                [](Settings& s, Text v) { s.pins[v] = ""; }},
    SettingSpec{"profile", "--profile", Input, Value, "NAME",
                "Pin the values of a pack's profile, or of a .j3m by its asset path",
                [](Settings& s, Text v) { s.preset = v; }},
    SettingSpec{"only", "--only", Input, List, "PATTERN",
                "Take only programs that match, as in 'Water.j3md' or '*:Glow'",
                [](Settings& s, Text v) { s.programs.push_back(v); }},
    SettingSpec{"skip", "--skip", Input, List, "PATTERN", "Leave out programs that match",
                [](Settings& s, Text v) { s.skipped.push_back(v); }},
    SettingSpec{"compat", "--compat", Input, Value, "jme|luma8",
                "Report what jMonkeyEngine 3.9 or luma.gl 8 itself would refuse",
                [](Settings& s, Text v) { s.engine = chooseAmong(v, "none jme luma8") == 0 ? "" : v; }},
    SettingSpec{"platforms", "--platform", Verdict, Value, "LIST",
                "Where the game must run: any of desktop,macos,android (desktop)", setPlatforms},

    SettingSpec{"permutations", "--permutations", Permutations, Value, "MODE",
                "all, used (by .j3m files and --usage), default, or cover (every #if branch)", setPermutations},
    SettingSpec{"budget", "--budget", Permutations, Value, "N", "Most permutations of one program to take (4096)",
                [](Settings& s, Text v) { s.budget = countBetween(v, 1, 1'000'000); }},
    SettingSpec{"usage", "--usage", Usage, List, "FILE",
                "A log of the settings that a game asked for; they count as used",
                [](Settings& s, Text v) { s.usageLogs.emplace_back(v); }, true},

    SettingSpec{"targets", "-t,--target", Targets, Value, "LIST", "", setTargets},
    SettingSpec{
        "optimize", "-O,--optimize", Targets, Value, "0|1|s", "Not at all, for speed, or for size (1)",
        [](Settings& s, Text v) { s.bake.compile.optimization = static_cast<Optimization>(chooseAmong(v, "0 1 s")); }},
    SettingSpec{"strip", "--strip", Targets, Switch, "", "Drop names from SPIR-V, MSL and HLSL",
                [](Settings& s, Text v) { s.bake.compile.strip = v == "true"; }},
    SettingSpec{"glslVersion", "--glsl-version", Targets, Value, "VERSION",
                "110 to 460, 100es, 300es, 310es or 320es (330)", setGlslVersion},
    SettingSpec{
        "clipSpace", "--clip-space", Targets, Value, "keep|gl",
        "gl converts positions from OpenGL's clip space to each target's (keep)",
        [](Settings& s, Text v) { s.bake.clipSpace = static_cast<glsl::ClipSpace>(chooseAmong(v, "keep gl")); }},
    SettingSpec{"bindings", "--bindings", Targets, Value, "MODEL",
                "keep, auto, sdl3 or webgpu (keep for plain GLSL, and otherwise auto)",
                [](Settings& s, Text v) {
                    s.bake.bindings = {static_cast<BindingModel::Kind>(chooseAmong(v, BindingModel::names))};
                }},
    SettingSpec{"targetEnv", "--target-env", Targets, Value, "VERSION",
                "vulkan1.0 to vulkan1.3 (vulkan1.1, or 1.2 for stages that need it)",
                [](Settings& s, Text v) {
                    s.bake.vulkanVersion =
                        10 + static_cast<std::uint32_t>(chooseAmong(v, "vulkan1.0 vulkan1.1 vulkan1.2 vulkan1.3"));
                }},
    SettingSpec{"debug", "-g,--debug", Targets, Switch, "", "Keep your files and lines in SPIR-V, for debuggers",
                [](Settings& s, Text v) { s.bake.keepsSource = v == "true"; }},
    // These have no key, since a pack from a stranger must not choose what we run.
    SettingSpec{"", "--fxc", Targets, Value, "COMMAND", "The compiler for dxbc (SHADERBAKE_FXC, or fxc)",
                setToolCommand<Target::Dxbc>},
    SettingSpec{"", "--dxc", Targets, Value, "COMMAND", "The compiler for dxil (SHADERBAKE_DXC, or dxc)",
                setToolCommand<Target::Dxil>},
    SettingSpec{"", "--naga", Targets, Value, "COMMAND", "The translator for wgsl (SHADERBAKE_NAGA, or naga)",
                setToolCommand<Target::Wgsl>},
    SettingSpec{"jobs", "-j,--jobs", Targets, Value, "N", "Compilers to run at once (all cores)",
                [](Settings& s, Text v) { s.bake.jobs = static_cast<unsigned>(countBetween(v, 1, 512)); }},
    SettingSpec{"", "--time-limit", Targets, Value, "SECONDS", "Processor time allowed for compiling one stage (60)",
                setTimeLimit},
    SettingSpec{"", "--memory-limit", Targets, Value, "MIB", "Memory allowed for compiling one stage (2048)",
                [](Settings& s, Text v) { s.bake.jobLimits.mebibytes = countBetween(v, 16, 1 << 20); }},

    SettingSpec{"output", "-o,--output", Output, Value, "DIR", "The cache directory (.shaderbake)",
                [](Settings& s, Text v) { s.output = v; }, true},

    SettingSpec{"messageFormat", "--message-format", Messages, Value, "FORMAT",
                "human, gcc, msvc, json, sarif or github (human)",
                [](Settings& s, Text v) {
                    s.messageFormat = static_cast<MessageFormat>(chooseAmong(v, "human gcc msvc json sarif github"));
                }},
    SettingSpec{"", "-W", Messages, List, "error|no-CODE", "-Werror fails on warnings; -Wno-CODE turns one off",
                setWarningFlag},
    SettingSpec{"warningsAreErrors", "", Messages, Switch, "", "",
                [](Settings& s, Text v) { s.warningsAreErrors = v == "true"; }},
    SettingSpec{"disable", "", Messages, List, "", "", disableCode},

    SettingSpec{"baseline", "--baseline", Baseline, Value, "FILE", "Pass over the faults listed in this file",
                [](Settings& s, Text v) { s.baseline = v; }, true},
};

template <std::size_t target>
void setVersion(Settings& settings, Text value) {
    settings.bake.compile.versions.numbers[target] = versionAmong(value, infoOf(allTargets[target]).version->choices);
}

/// The common ones, with what the targets add.
template <std::size_t... targets>
std::vector<SettingSpec> makeSpecs(std::string_view helpForTargets, std::index_sequence<targets...>) {
    std::vector<SettingSpec> specs(commonSpecs.begin(), commonSpecs.end());
    std::ranges::find(specs, "targets", &SettingSpec::key)->help = helpForTargets;
    constexpr std::array setters{setVersion<targets>...};
    for (std::size_t i = 0; i < setters.size(); ++i)
        if (const auto& version = infoOf(allTargets[i]).version)
            specs.insert(std::ranges::find(specs, "clipSpace", &SettingSpec::key),
                         {version->key, version->flag, Targets, Value, version->valueName, version->help, setters[i]});
    return specs;
}

} // namespace

std::span<const SettingSpec> settingSpecs() {
    static const std::string helpForTargets = fmt::format("Any of {} (spirv)", listTargets(allTargets, ","));
    static const std::vector<SettingSpec> specs =
        makeSpecs(helpForTargets, std::make_index_sequence<allTargets.size()>());
    return specs;
}

} // namespace shaderbake
