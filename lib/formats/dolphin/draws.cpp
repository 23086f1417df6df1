#include "formats/dolphin/draws.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"
#include "formats/dolphin/interface.h"
#include "glsl/constant.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

struct Backend {
    const char *name, *macro;
};

constexpr std::array backends{Backend{"Vulkan", "API_VULKAN"}, Backend{"D3D", "API_D3D"}, Backend{"Metal", "API_METAL"},
                              Backend{"OpenGL", "API_OPENGL"}};
constexpr std::array<std::string_view, mostPerDraw> texCoordNames{
    "TEX_COORD0", "TEX_COORD1", "TEX_COORD2", "TEX_COORD3", "TEX_COORD4", "TEX_COORD5", "TEX_COORD6", "TEX_COORD7"};
constexpr const char *backendAxis = "Backend", *coordinatesAxis = "TexCoords", *texturesAxis = "Textures";

/// The least count that a reading compiles with, and the use that makes it so.
struct Need {
    std::size_t count = 1;
    Span where{};
};

/// What the preprocessor left of TEX_COORDn is undefined.
Need texturesNeeded(const Reading& reading, const ShaderCode& code) {
    Need need;
    for (const glsl::Token& token : reading.code.tokens) {
        const auto index =
            static_cast<std::size_t>(std::ranges::find(texCoordNames, token.text) - texCoordNames.begin());
        if (index < mostPerDraw && index >= need.count && !code.declared.contains(token.text))
            need = {index + 1, code.origin(token)};
    }
    return need;
}

/// A constant index past an array's end is a compile error, even where the code tests texcoord_count first.
Need coordinatesNeeded(const Reading& reading, const ShaderCode& code) {
    const glsl::Tokens tokens = reading.code.tokens;
    if (!code.words.contains("texcoord"))
        return {};
    const glsl::Names names = glsl::resolveNames(tokens);
    std::map<const glsl::Symbol*, std::optional<glsl::Constant>> constants;
    const auto valueOf = [&](std::size_t first, std::size_t end) {
        const glsl::Tokens expression = tokens.subspan(first, end - first);
        const auto lookUp = [&](std::string_view name) {
            const auto use = std::ranges::find(expression, name, &glsl::Token::text) - expression.begin();
            const auto found = constants.find(names.symbolAt(first + static_cast<std::size_t>(use)));
            return found != constants.end() ? found->second : std::nullopt;
        };
        return glsl::evaluate(expression, lookUp).value;
    };
    Need need;
    for (std::size_t i = 0; i + 3 < tokens.size(); ++i) {
        if (tokens[i].is("const") && tokens[i + 3].is('=') && names.symbolAt(i + 2)) {
            std::size_t end = i + 4;
            while (end < tokens.size() && !isOneOf(tokens[end].text, "; , const"))
                ++end;
            constants[names.symbolAt(i + 2)] = valueOf(i + 4, end);
        } else if (tokens[i + 1].is('.') && tokens[i + 2].is("texcoord") && tokens[i + 3].is('[')) {
            const glsl::Symbol* owner = names.symbolAt(i);
            const auto index = valueOf(i + 4, glsl::closingBracket(tokens, i + 3)).value_or(glsl::Constant{}).integer;
            if (owner && owner->type == "CustomShaderData" && index >= static_cast<std::int64_t>(need.count) &&
                index < static_cast<std::int64_t>(mostPerDraw))
                need = {static_cast<std::size_t>(index) + 1, code.origin(tokens[i + 2])};
        }
    }
    return need;
}

Condition axisIs(const char* axis, std::string value) {
    return {Condition::Kind::Equals, axis, std::move(value)};
}

void addChoice(Program& program, const char* name, std::vector<AxisValue> values) {
    program.parameters.push_back({.name = name, .type = "axis"});
    program.axes.push_back({.name = name,
                            .kind = Axis::Kind::Choice,
                            .values = std::move(values),
                            .setByEngine = true,
                            .where = program.where});
}

void declareAxes(Program& program, bool countsTextures) {
    std::vector<AxisValue> apis, coordinates, textures;
    apis.reserve(backends.size());
    for (const Backend& backend : backends)
        apis.push_back({backend.name, {{backend.macro}}});
    std::vector<glsl::Define> texCoords;
    for (std::size_t count = 1; count <= mostPerDraw; ++count) {
        const std::string label = std::to_string(count);
        if (count > 1)
            texCoords.push_back({std::string(texCoordNames[count - 1]), texCoordMacro(count - 1)});
        coordinates.push_back({label, {{std::string(coordinateCountMacro), label}}});
        textures.push_back({label, texCoords});
    }
    addChoice(program, backendAxis, std::move(apis));
    addChoice(program, coordinatesAxis, std::move(coordinates));
    if (countsTextures)
        addChoice(program, texturesAxis, std::move(textures));
    else
        program.parameters.push_back({.name = texturesAxis, .kind = Parameter::Kind::Integer, .type = "axis"});
}

/// Each returns the reason for the exclusion.
std::string warnOfTextures(const Need& need, Diagnostics& diagnostics) {
    const std::string_view macro = texCoordNames[need.count - 1];
    std::string reason =
        fmt::format("{} exists only in draws where the game uses at least {} textures", macro, need.count);
    diagnostics.report(codes::someDraws, need.where, reason + "; in others the shader does not compile")
        .withHelp(
            fmt::format("the mod's own textures do not count: use TEX_COORD0 for them, or test '#ifdef {}'", macro));
    return reason;
}

std::string warnOfCoordinates(const Need& need, Diagnostics& diagnostics) {
    std::string reason = fmt::format("texcoord[{}] exists only in draws with at least {} texture coordinates",
                                     need.count - 1, need.count);
    diagnostics.report(codes::someDraws, need.where, reason + "; in others the shader does not compile")
        .withHelp(
            fmt::format("an 'if' does not help; write texcoord[min({}, data.texcoord.length() - 1)]", need.count - 1));
    return reason;
}

} // namespace

Draws::Draws(const ShaderCode& code, std::span<const Property> given, glsl::Version version)
    : code_(code), script_(code.text, syntaxFaults_), testsBackend_(code.mentionsPrefix("API_")) {
    for (std::size_t index = 1; index < mostPerDraw; ++index)
        countsTextures_ |= code.words.contains(texCoordNames[index]);
    // The number may be pasted on.
    countsTextures_ |= code.words.contains("TEX_COORD");

    const auto define = [&](glsl::MacroTable& table, glsl::Define definition) {
        const glsl::Define& kept = defines_.emplace_back(std::move(definition));
        table[kept.name] = &macros_.emplace_back(glsl::Macro::constant(kept.name, kept.text));
    };
    glsl::MacroTable common;
    for (glsl::Define& builtin : glsl::builtinDefines(version, {}))
        define(common, std::move(builtin));
    define(common, {"CUSTOM_SHADER_API_VERSION"});
    for (const Property& property : given)
        if (property.type && property.type->isSampler() && !property.isEmptyTexture())
            define(common, {"HAS_" + property.name});

    for (std::size_t backend = 0; backend < (testsBackend_ ? backends.size() : 1); ++backend) {
        glsl::MacroTable macros = common;
        define(macros, {backends[backend].macro});
        for (std::size_t textures = 1; textures <= (countsTextures_ ? mostPerDraw : 1); ++textures) {
            define(macros, {std::string(texCoordNames[textures - 1]), texCoordMacro(textures - 1)});
            // The bake reports these faults, with the setting that shows them.
            Diagnostics faults;
            glsl::Preprocessed seen = glsl::preprocess(script_, macros, glsl::PreprocessorRules::Glsl, faults);
            readings_.push_back({backend, textures, std::move(seen), faults.hasErrors()});
        }
    }
}

std::vector<bool> Draws::liveTokens() const {
    const std::vector<glsl::Section>& sections = script_.sections();
    std::vector<bool> entered(sections.size()), live(code_.tokens.size(), true);
    for (const Reading& reading : readings_)
        for (const std::size_t section : reading.code.branches)
            entered[section] = true;
    const auto indexOf = [&](const glsl::Section& section) { return section.tokens.data() - script_.tokens().data(); };
    for (std::size_t i = 0; i < sections.size(); ++i)
        if (sections[i].opensBranch() && !entered[i])
            std::fill(live.begin() + indexOf(sections[i + 1]), live.begin() + indexOf(sections[sections[i].branchEnd]),
                      false);
    return live;
}

void Draws::addAxes(Program& program, Diagnostics& diagnostics) const {
    declareAxes(program, countsTextures_);
    bool hasDefaults = false;
    for (std::size_t index = 0; index < readings_.size(); ++index) {
        const Reading& reading = readings_[index];
        std::vector<Condition> thisDraw;
        if (testsBackend_)
            thisDraw.push_back(axisIs(backendAxis, backends[reading.backend].name));
        if (countsTextures_)
            thisDraw.push_back(axisIs(texturesAxis, std::to_string(reading.textures)));

        // An #error that more textures avoid is the author's word that the targeted draws have them.
        if (countsTextures_ && reading.failed && !readings_[index + mostPerDraw - reading.textures].failed) {
            program.exclusions.push_back({Condition::all(thisDraw), "the shader needs more textures", program.where});
            continue;
        }
        if (const Need need = texturesNeeded(reading, code_); countsTextures_ && need.count > reading.textures) {
            program.exclusions.push_back({Condition::all(thisDraw), warnOfTextures(need, diagnostics), need.where});
            continue;
        }
        const Need need = coordinatesNeeded(reading, code_);
        if (need.count > 1) {
            std::vector<Condition> tooFew;
            for (std::size_t count = 1; count < need.count; ++count)
                tooFew.push_back(axisIs(coordinatesAxis, std::to_string(count)));
            thisDraw.push_back(Condition::any(std::move(tooFew)));
            program.exclusions.push_back({Condition::all(thisDraw), warnOfCoordinates(need, diagnostics), need.where});
        }
        if (std::exchange(hasDefaults, true))
            continue;
        findNamed(program.axes, coordinatesAxis)->defaultValue = static_cast<Logic::Value>(need.count - 1);
        if (Axis* textures = findNamed(program.axes, texturesAxis))
            textures->defaultValue = static_cast<Logic::Value>(reading.textures - 1);
    }
}

WordSet drawMacroNames() {
    WordSet names(texCoordNames.begin(), texCoordNames.end());
    for (const Backend& backend : backends)
        names.insert(backend.macro);
    return names;
}

} // namespace shaderbake::dolphin
