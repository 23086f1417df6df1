#include "formats/jme/axes.h"

#include "base/strings.h"
#include "glsl/token.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

/// What engine classes set on stock materials. The first value is the one that stands for "set".
struct UsualValues {
    std::string_view name;
    std::string_view values;
    /// The engine never draws without it.
    bool isAlwaysSet;
};

constexpr std::array<UsualValues, 9> usualValues{{
    {"BoundDrawBuffer", "0", true},
    {"ShadowMapSize", "1024", true},
    {"FilterMode", "1", true},
    {"PCFEdge", "1", true},
    {"NumberOfBones", "32", false},
    {"NumberOfMorphTargets", "2", false},
    {"NumberOfTargetsBuffers", "1", false},
    {"NumSamples", "4", false},
    {"NumSamplesDepth", "4", false},
}};

/// A macro that the renderer defines from the scene. With no values it is a switch.
struct SceneMacro {
    std::string_view name, lightModes, values;
};

constexpr std::array<SceneMacro, 7> sceneMacros{{
    {"SRGB", "", ""},
    {"NB_LIGHTS", "SinglePass SinglePassAndImageBased", "3"},
    {"NB_PROBES", "SinglePassAndImageBased", "0 1 2 3"},
    {"USE_AMBIENT_LIGHT", "SinglePassAndImageBased", ""},
    {"NUM_DIR_LIGHTS", "StaticPass", "1"},
    {"NUM_POINT_LIGHTS", "StaticPass", "1"},
    {"NUM_SPOT_LIGHTS", "StaticPass", "1"},
}};

constexpr std::array<std::string_view, 5> stageMacros{"VERTEX_SHADER", "TESSELLATIONCONTROL_SHADER",
                                                      "TESSELLATIONEVALUATION_SHADER", "GEOMETRY_SHADER",
                                                      "FRAGMENT_SHADER"};

std::string_view lightModeOf(const Technique& technique) {
    const auto mode = technique.properties.find("lightMode");
    return mode == technique.properties.end() ? "Disable" : std::string_view(mode->second);
}

bool appliesTo(const SceneMacro& macro, const Technique& technique) {
    return macro.lightModes.empty() || isOneOf(lightModeOf(technique), macro.lightModes);
}

/// Each name in the program, and whether it is ever used for more than being defined.
std::map<std::string_view, bool> surveyNames(const Program& program) {
    std::map<std::string_view, bool> usesValue;
    for (const StageSource& stage : program.stages) {
        const std::vector<glsl::Token> tokens = glsl::tokenize(stage.text.text());
        for (std::size_t i = 1; i < tokens.size(); ++i) {
            const std::size_t before = i > 1 && tokens[i - 1].is('(') ? i - 2 : i - 1;
            if (tokens[i].isIdentifier())
                usesValue[tokens[i].text] |= !isOneOf(tokens[before].text, "defined ifdef ifndef undef");
        }
    }
    return usesValue;
}

Axis axisFor(Parameter& parameter, const MacroParameter& bound, bool usesValue) {
    const bool isNumber = parameter.kind == Parameter::Kind::Integer || parameter.kind == Parameter::Kind::Real;
    const UsualValues* usual = isNumber ? findNamed(usualValues, parameter.name) : nullptr;
    const bool isAlwaysSet = usual && usual->isAlwaysSet && !bound.isTested;
    const bool hasDefault =
        parameter.defaultValue && (parameter.kind != Parameter::Kind::Boolean || parameter.defaultValue == "true");
    if (!isNumber || (!usesValue && !isAlwaysSet))
        return Axis::makeSwitch(parameter.name, {{bound.macro}}, hasDefault, bound.where);

    Axis axis{.name = parameter.name,
              .kind = parameter.kind == Parameter::Kind::Integer ? Axis::Kind::Integer : Axis::Kind::Real,
              .macro = bound.macro,
              .where = bound.where};
    if (bound.isTested || (!hasDefault && !isAlwaysSet))
        axis.findOrAdd("");
    const Logic::Value value = axis.findOrAdd(hasDefault ? std::string_view(*parameter.defaultValue)
                                              : usual    ? usual->values
                                                         : "1")
                                   .value();
    axis.defaultValue = hasDefault || isAlwaysSet ? value : 0;
    return axis;
}

Axis axisFor(const SceneMacro& macro, Span where) {
    const std::string name(macro.name);
    Axis axis = macro.values.empty() ? Axis::makeSwitch(name, {{name}}, false, where)
                                     : Axis{.name = name, .kind = Axis::Kind::Integer, .macro = name, .where = where};
    for (const std::string_view value : splitWords(macro.values))
        axis.findOrAdd(value);
    axis.setByEngine = true;
    return axis;
}

void excludeWhatTheEngineNeverSets(Program& program) {
    const auto exclude = [&](const Condition& a, const Condition& b, const char* reason) {
        if (findNamed(program.axes, a.tests()[0]->name) && findNamed(program.axes, b.tests()[0]->name))
            program.exclusions.push_back({Condition::all({a, b}), reason, program.where});
    };
    const Condition targets = Condition::isSet("NumberOfMorphTargets"),
                    buffers = Condition::isSet("NumberOfTargetsBuffers");
    exclude(targets, Condition::negation(buffers), "NumberOfMorphTargets needs NumberOfTargetsBuffers");
    exclude(buffers, Condition::negation(targets), "NumberOfTargetsBuffers needs NumberOfMorphTargets");
    exclude(Condition::isSet("Splits"), Condition::isSet("LightViewProjectionMatrix5"),
            "a shadow is cast by a directional light (Splits) or a point light (LightViewProjectionMatrix5), not both");
}

} // namespace

void addAxes(Program& program, std::span<const MacroParameter> bound, const Technique& technique) {
    const std::map<std::string_view, bool> names = surveyNames(program);
    const bool pastesTokens = std::ranges::any_of(
        program.stages, [](const StageSource& s) { return s.text.text().find("##") != std::string_view::npos; });
    for (const MacroParameter& entry : bound) {
        const auto use = names.find(entry.macro);
        if (use != names.end() || entry.isTested || pastesTokens)
            program.axes.push_back(axisFor(*findNamed(program.parameters, entry.parameter), entry,
                                           use == names.end() ? pastesTokens : use->second));
    }
    for (const SceneMacro& macro : sceneMacros) {
        if (!appliesTo(macro, technique) || findNamed(program.parameters, macro.name))
            continue;
        const bool isSwitch = macro.values.empty();
        program.parameters.push_back({std::string(macro.name),
                                      isSwitch ? Parameter::Kind::Boolean : Parameter::Kind::Integer,
                                      isSwitch ? "Boolean" : "Int"});
        if (names.contains(macro.name) && std::ranges::count(bound, macro.name, &MacroParameter::macro) == 0)
            program.axes.push_back(axisFor(macro, technique.where));
    }
    excludeWhatTheEngineNeverSets(program);
}

MappedText prologue(Stage stage, const Technique& technique) {
    MappedText text;
    text.append(fmt::format("#define {} 1\n", stageMacros[static_cast<std::size_t>(stage)]), technique.where);
    for (const Technique::Binding& binding : technique.defines)
        if (binding.parameter.empty())
            text.append(fmt::format("#define {} 1\n", binding.macro), binding.where);
    if (lightModeOf(technique).starts_with("SinglePass"))
        text.append("#define SINGLE_PASS_LIGHTING 1\n", technique.where);
    text.append("\n", technique.where);
    return text;
}

std::vector<std::string> engineMacros(const Technique& technique) {
    std::vector<std::string> macros(stageMacros.begin(), stageMacros.end());
    for (const Technique::Binding& binding : technique.defines)
        macros.push_back(binding.macro);
    for (const SceneMacro& macro : sceneMacros)
        if (appliesTo(macro, technique))
            macros.emplace_back(macro.name);
    return macros;
}

} // namespace shaderbake::jme
