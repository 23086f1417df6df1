#include "glsl/fixed_function.h"

#include "base/strings.h"
#include "glsl/modernize.h"
#include "glsl/scopes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::glsl {
namespace {

/// Of lights, texture units and clip planes: what every driver reports.
constexpr std::uint32_t fixedFunctionUnits = 8;

/// Names are without their gl_.
struct FixedVariables {
    std::string_view storage, type, names;
    bool isArray = false;
};

constexpr std::array<FixedVariables, 22> fixedVariables{{
    {"attribute", "vec4",
     "Vertex Color SecondaryColor MultiTexCoord0 MultiTexCoord1 MultiTexCoord2 MultiTexCoord3 MultiTexCoord4 "
     "MultiTexCoord5 MultiTexCoord6 MultiTexCoord7"},
    {"attribute", "vec3", "Normal"},
    {"attribute", "float", "FogCoord"},
    {"varying", "vec4", "FrontColor BackColor FrontSecondaryColor BackSecondaryColor ClipVertex"},
    {"varying", "vec4", "TexCoord", true},
    {"varying", "float", "FogFragCoord"},
    {"uniform", "mat4",
     "ModelViewMatrix ModelViewMatrixInverse ModelViewMatrixTranspose ModelViewMatrixInverseTranspose "
     "ProjectionMatrix ProjectionMatrixInverse ProjectionMatrixTranspose ProjectionMatrixInverseTranspose "
     "ModelViewProjectionMatrix ModelViewProjectionMatrixInverse ModelViewProjectionMatrixTranspose "
     "ModelViewProjectionMatrixInverseTranspose"},
    {"uniform", "mat4", "TextureMatrix TextureMatrixInverse TextureMatrixTranspose TextureMatrixInverseTranspose",
     true},
    {"uniform", "mat3", "NormalMatrix"},
    {"uniform", "float", "NormalScale"},
    {"uniform", "vec4", "ClipPlane TextureEnvColor", true},
    {"uniform", "vec4", "EyePlaneS EyePlaneT EyePlaneR EyePlaneQ", true},
    {"uniform", "vec4", "ObjectPlaneS ObjectPlaneT ObjectPlaneR ObjectPlaneQ", true},
    {"uniform", "DepthRangeParameters", "DepthRange"},
    {"uniform", "PointParameters", "Point"},
    {"uniform", "MaterialParameters", "FrontMaterial BackMaterial"},
    {"uniform", "LightSourceParameters", "LightSource", true},
    {"uniform", "LightModelParameters", "LightModel"},
    {"uniform", "LightModelProducts", "FrontLightModelProduct BackLightModelProduct"},
    {"uniform", "LightProducts", "FrontLightProduct", true},
    {"uniform", "LightProducts", "BackLightProduct", true},
    {"uniform", "FogParameters", "Fog"},
}};

struct FixedStruct {
    std::string_view name, members;
};

constexpr std::array<FixedStruct, 8> fixedStructs{{
    {"DepthRangeParameters", "float near, far, diff;"},
    {"PointParameters", "float size, sizeMin, sizeMax, fadeThresholdSize, distanceConstantAttenuation, "
                        "distanceLinearAttenuation, distanceQuadraticAttenuation;"},
    {"MaterialParameters", "vec4 emission, ambient, diffuse, specular; float shininess;"},
    {"LightSourceParameters",
     "vec4 ambient, diffuse, specular, position, halfVector; vec3 spotDirection; float spotExponent, spotCutoff, "
     "spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation;"},
    {"LightModelParameters", "vec4 ambient;"},
    {"LightModelProducts", "vec4 sceneColor;"},
    {"LightProducts", "vec4 ambient, diffuse, specular;"},
    {"FogParameters", "vec4 color; float density, start, end, scale;"},
}};

const FixedVariables* findFixedVariable(std::string_view name) {
    const auto found = std::ranges::find_if(fixedVariables, [&](const auto& row) { return isOneOf(name, row.names); });
    return found == fixedVariables.end() ? nullptr : &*found;
}

bool isUnitCount(std::string_view name) {
    return isOneOf(name, "MaxLights MaxTextureUnits MaxTextureCoords MaxClipPlanes");
}

bool isFixedFunction(const Token& token) {
    if (!token.text.starts_with("gl_"))
        return token.is("ftransform");
    return findFixedVariable(token.text.substr(3)) || findNamed(fixedStructs, token.text.substr(3));
}

bool isNoiseFunction(const Token& token) {
    return token.text.starts_with("noise") && isOneOf(token.text, "noise1 noise2 noise3 noise4");
}

class FixedFunctionReplacer {
public:
    FixedFunctionReplacer(Unit& unit, const AnalysisOptions& options)
        : unit_(unit), options_(options), names_(resolveNames(unit.code)) {
        // All of OpenGL has gl_DepthRange, so it says nothing of the pipeline that the code was written for.
        for (const Token& token : unit.code)
            isForFixedFunction_ = isForFixedFunction_ || (token.text.starts_with("gl_") && isFixedFunction(token) &&
                                                          !token.text.starts_with("gl_DepthRange"));
    }

    StandIns run() {
        removePerVertexMembers();
        for (std::size_t i = 0; i < unit_.code.size(); ++i)
            i = replaceAt(i);
        if (options_.feedsRasterizer && unit_.stage == Stage::Vertex)
            clampColors();
        declarations_.insert(declarations_.end(), code_.begin(), code_.end());
        unit_.code = std::move(declarations_);
        return std::move(standIns_);
    }

private:
    /// gl_PerVertex may be redeclared with gl_FrontColor and the like among its members.
    void removePerVertexMembers() {
        std::vector<Token>& code = unit_.code;
        for (const Symbol& symbol : names_.symbols) {
            if (symbol.kind != Symbol::Kind::Member || !symbol.name.starts_with("gl_") ||
                !isFixedFunction(code[symbol.token]))
                continue;
            std::size_t i = symbol.token;
            while (i > 0 && !isOneOf(code[i - 1].text, "{ ;"))
                --i;
            for (bool isLast = false; !isLast && i < code.size(); code[i++].erase())
                isLast = code[i].is(';');
        }
    }

    /// Returns the index of the last token that it took.
    std::size_t replaceAt(std::size_t i) {
        const Tokens code = unit_.code;
        Token token = code[i];
        if (isOneOf(token.text, "gl_in gl_out") && i + 1 < code.size() && code[i + 1].is('['))
            return replacePerVertex(i);
        if (token.is("ftransform") && names_.isUndeclared(i) && unit_.stage == Stage::Vertex && i + 2 < code.size() &&
            code[i + 1].is('(') && code[i + 2].is(')')) {
            const std::string_view matrix = standInFor("ModelViewProjectionMatrix", token);
            unit_.spellings.append(code_, fmt::format(" ({} * {})", matrix, standInFor("Vertex", token)), token);
            return i + 2;
        }
        if (isNoiseFunction(token) && names_.isUndeclared(i) && (unit_.dialect.vulkan || unit_.dialect.version.es))
            defineNoise(token);
        else if (token.text.starts_with("gl_") && (i == 0 || !code[i - 1].is('.')))
            token = replacementOf(token);
        if (!token.text.empty())
            code_.push_back(token);
        return i;
    }

    /// gl_in[i].gl_FrontColor becomes an element of an array of its own.
    std::size_t replacePerVertex(std::size_t i) {
        std::vector<Token>& code = unit_.code;
        Token array = code[i];
        const std::size_t member = closingBracket(code, i + 1) + 2;
        if (member < code.size() && code[member - 1].is('.') && code[member].text.starts_with("gl_")) {
            const std::string_view name = code[member].text.substr(3);
            if (const FixedVariables* row = findFixedVariable(name); row && row->storage == "varying") {
                array.text = declare(*row, name, array.is("gl_in") ? "in" : "out", code[member]);
                code[member - 1].erase();
                code[member].erase();
            }
        }
        code_.push_back(array);
        return i;
    }

    Token replacementOf(Token token) {
        const std::string_view name = token.text.substr(3);
        const Dialect dialect = unit_.dialect;
        if (name.starts_with("DepthRange") && !dialect.vulkan)
            return token;
        // glslang's own counts are 32, which is past the end of these arrays and more varyings than a GPU has.
        if (isUnitCount(name) && isForFixedFunction_)
            return numberFor(token, fixedFunctionUnits);
        if (isUnitCount(name) && dialect.version.es)
            return numberFor(token, name == "MaxClipPlanes" ? 6 : 32);
        if (name == "MaxVaryingFloats" && (dialect.version.es || dialect.version.number >= 420))
            return numberFor(token, 64);
        if (const FixedStruct* type = findNamed(fixedStructs, name))
            token.text = defineStruct(*type, token);
        else if (const std::string_view identifier = standInFor(name, token); !identifier.empty())
            token.text = identifier;
        return token;
    }

    Token numberFor(Token token, std::uint32_t value) {
        token.text = unit_.spellings.keep(std::to_string(value));
        token.kind = TokenKind::Number;
        return token;
    }

    /// Empty if this stage has no such built-in.
    std::string_view standInFor(std::string_view name, const Token& use) {
        const bool isFragment = unit_.stage == Stage::Fragment;
        if (isFragment && (name.starts_with("Front") || name.starts_with("Back")) && name.ends_with("Color"))
            return {};
        // Two-sided colouring is off unless an engine turns it on.
        if (isFragment && isOneOf(name, "Color SecondaryColor"))
            name = name == "Color" ? "FrontColor" : "FrontSecondaryColor";
        const FixedVariables* row = findFixedVariable(name);
        if (!row)
            return {};
        if (row->storage == "uniform")
            return declare(*row, name, "uniform", use);
        if (row->storage == "attribute")
            return unit_.stage == Stage::Vertex ? declare(*row, name, "in", use) : "";
        if (unit_.stage == Stage::TessControl || unit_.stage == Stage::Compute)
            return {};
        return declare(*row, name, isFragment ? "in" : "out", use);
    }

    std::string_view declare(const FixedVariables& row, std::string_view name, std::string_view storage,
                             const Token& use) {
        std::string_view& identifier = identifiers_[fmt::format("{} {}", storage, name)];
        if (!identifier.empty())
            return identifier;
        const bool readsMany = storage == "in" && unit_.stage != Stage::Vertex && unit_.stage != Stage::Fragment;
        const bool isPerVertex = readsMany || (storage == "out" && unit_.stage == Stage::TessControl);
        const std::string_view shared = prefixed(name);
        identifier = readsMany ? prefixed(fmt::format("{}In", name)) : shared;
        standIns_[identifier] = {shared, row.isArray ? fixedFunctionUnits : 0};
        const FixedStruct* type = findNamed(fixedStructs, row.type);
        const std::string text = fmt::format("{} {} {}{}{};", storage, type ? defineStruct(*type, use) : row.type,
                                             identifier, isPerVertex ? "[]" : "", row.isArray ? "[]" : "");
        unit_.spellings.append(declarations_, text, use);
        return identifier;
    }

    std::string_view defineStruct(const FixedStruct& type, const Token& use) {
        std::string_view& identifier = identifiers_[fmt::format("struct {}", type.name)];
        if (identifier.empty()) {
            identifier = prefixed(type.name);
            unit_.spellings.append(declarations_, fmt::format("struct {} {{ {} }};", identifier, type.members), use);
        }
        return identifier;
    }

    /// GLSL 4.40 defines them as 0, which is what drivers always gave.
    void defineNoise(const Token& use) {
        if (!definedNoise_.insert(use.text).second)
            return;
        const std::string result = use.is("noise1") ? "float" : fmt::format("vec{}", use.text.back());
        for (const std::string_view argument : {"float", "vec2", "vec3", "vec4"})
            unit_.spellings.append(
                declarations_, fmt::format("{0} {1}({2} x) {{ return {0}(0.0); }}", result, use.text, argument), use);
    }

    /// As OpenGL does before it interpolates them.
    void clampColors() {
        std::string statements;
        for (const char* color : {"out FrontColor", "out FrontSecondaryColor"})
            if (const auto found = identifiers_.find(color); found != identifiers_.end())
                statements += fmt::format("{0} = clamp({0}, 0.0, 1.0); ", found->second);
        if (statements.empty())
            return;
        const std::string_view inner = unusedName(unit_, "unclampedMain");
        std::optional<Token> main;
        for (std::size_t i = 1; i < code_.size(); ++i) {
            if (code_[i].is("main") && code_[i - 1].is("void")) {
                code_[i].text = inner;
                main = code_[i];
            }
        }
        if (main)
            unit_.spellings.append(code_, fmt::format("void main() {{ {}(); {}}}", inner, statements), *main);
    }

    std::string_view prefixed(std::string_view name) {
        return unusedName(unit_, fmt::format("{}{}", options_.fixedFunctionPrefix, name));
    }

    Unit& unit_;
    const AnalysisOptions& options_;
    const Names names_;
    bool isForFixedFunction_ = false;
    std::vector<Token> declarations_, code_;
    /// By storage and name, as in "out FrontColor".
    std::map<std::string, std::string_view> identifiers_;
    std::set<std::string_view> definedNoise_;
    StandIns standIns_;
};

} // namespace

StandIns replaceFixedFunction(Unit& unit, const AnalysisOptions& options) {
    const bool hasThem = !unit.dialect.vulkan && !unit.dialect.version.atLeast(150, 100);
    const auto mayNeedReplacing = [](const Token& token) {
        return isFixedFunction(token) || isNoiseFunction(token) || token.text.starts_with("gl_Max");
    };
    if (hasThem || options.fixedFunctionPrefix.empty() || std::ranges::none_of(unit.code, mayNeedReplacing))
        return {};
    return FixedFunctionReplacer(unit, options).run();
}

} // namespace shaderbake::glsl
