#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/legacy_builtins.h"
#include "glsl/missing_features.h"
#include "glsl/scopes.h"
#include "glsl/types.h"
#include "glsl/unit_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace shaderbake::glsl {
namespace {

class VersionWriter final : UnitWriter {
public:
    VersionWriter(Unit& written, std::span<const Placement> given, const MappedText& source, Diagnostics& diagnostics)
        : UnitWriter(written, given), source_(source), diagnostics_(diagnostics), version_(written.dialect.version) {}

    Output run() {
        output.directives.emplace_back(version_.directive(), Token{});
        addAuthorsExtensions();
        // An extension may bring any of them, and then the compiler is the judge.
        const bool knowsFeatures = output.directives.size() == 1;
        addImpliedExtensions();
        if (version_.es)
            writeDefaultPrecisions();
        if (version_.isLegacy() && unit.stage == Stage::Fragment)
            useBuiltinOutputs();
        writeCode();
        if (!outputCopies_.empty())
            runAfterMain(outputCopies_);
        if (knowsFeatures)
            for (const MissingFeature& missing : findMissingFeatures(output.tokens, version_))
                refuse(missing.token, missing.what, missing.since);
        if (version_.isLegacy())
            for (const auto& [name, behavior] : useLegacyBuiltins(output.tokens, unit, source_, diagnostics_))
                addExtension(name.text, behavior, name);
        return std::move(output);
    }

private:
    /// GL_ARB_gpu_shader5 includes the plain textureGather, but not for glslang.
    void addImpliedExtensions() {
        const auto gather = std::ranges::find(unit.code, "textureGather", &Token::text);
        if (!version_.es && version_.number < 400 && gather != unit.code.end() &&
            std::ranges::any_of(unit.extensions, [](const Extension& e) { return e.name.is("GL_ARB_gpu_shader5"); }))
            addExtension("GL_ARB_texture_gather", "enable", *gather);
    }

    /// Desktop source has no precisions, and a uniform's must be the same in every stage.
    void writeDefaultPrecisions() {
        std::set<std::string_view> types{"float", "int"};
        const auto consider = [&](std::string_view type) {
            if ((isSamplerType(type) || isImageType(type)) && type != "sampler2D" && type != "samplerCube")
                types.insert(type);
        };
        for (const Token& token : unit.code)
            consider(token.text);
        for (const Declaration& declaration : unit.declarations)
            consider(declaration.type.text);
        for (const std::string_view type : types)
            if (!version_.isLegacy() || isOneOf(type, "float int sampler3D sampler2DShadow"))
                write(fmt::format("precision highp {};", type), {});
    }

    bool hasSeveralTargets() const {
        for (std::size_t i = 0; i < unit.variables.size(); ++i)
            if (unit.variables[i].kind == Variable::Kind::Output &&
                (placements[i].number > 0U || unit.variables[i].arraySize > 0))
                return true;
        return false;
    }

    /// A vec4 output becomes the built-in. A narrower one stays a variable, copied out when main ends.
    void useBuiltinOutputs() {
        const bool several = hasSeveralTargets();
        std::map<std::string_view, std::string_view> builtins;
        for (const Declaration& declaration : unit.declarations) {
            const Variable& variable = unit.variables[declaration.firstVariable];
            if (variable.kind != Variable::Kind::Output)
                continue;
            // Not "require", which glslang refuses. Without the extension, a second target is an error anyway.
            if (several && version_.es)
                addExtension("GL_EXT_draw_buffers", "enable", declaration.name);
            const std::uint32_t location = placements[declaration.firstVariable].number.value_or(0);
            const auto builtin = [&](std::uint32_t element) {
                return several ? fmt::format("gl_FragData[{}]", location + element) : "gl_FragColor";
            };
            const ValueType type = ValueType::parse(variable.type).value_or(ValueType{Scalar::Bool});
            if (type.scalar != Scalar::Float)
                refuse(declaration.type, fmt::format("an output of type {}", variable.type));
            else if (becomesBuiltin(variable))
                builtins[declaration.name.text] = unit.spellings.keep(builtin(0));
            else
                for (std::uint32_t element = 0; element < variable.slots; ++element)
                    outputCopies_ += copyOut(builtin(element), declaration.name.text, variable, element);
        }
        const Names names = resolveNames(unit.code);
        for (std::size_t i = 0; i < unit.code.size(); ++i)
            if (const auto builtin = builtins.find(unit.code[i].text);
                builtin != builtins.end() && names.isUndeclared(i))
                unit.code[i].text = builtin->second;
    }

    static bool becomesBuiltin(const Variable& variable) { return variable.type == "vec4" && variable.arraySize == 0; }

    static std::string copyOut(const std::string& builtin, std::string_view name, const Variable& variable,
                               std::uint32_t element) {
        constexpr std::array padding{", 0.0, 0.0, 1.0", ", 0.0, 1.0", ", 1.0", ""};
        return fmt::format("{} = vec4({}{}{}); ", builtin, name,
                           variable.arraySize > 0 ? fmt::format("[{}]", element) : "",
                           padding[ValueType::parse(variable.type).value().rows - 1]);
    }

    void writeDeclaration(const Declaration& declaration, const Variable& variable,
                          const Placement& placement) override {
        if (variable.kind == Variable::Kind::Input || variable.kind == Variable::Kind::Output) {
            if (!placement.number)
                declareUnconnected(declaration, variable);
            else if (version_.isLegacy())
                declareLegacyVarying(declaration, variable);
            else
                declareVarying(declaration, variable, *placement.number);
            return;
        }
        if (variable.kind == Variable::Kind::UniformBlock && version_.isLegacy())
            return refuse(declaration.type, "a uniform block", version_.es ? Version{300, true} : Version{140});
        std::vector<std::string> layout = declaration.layout;
        if (variable.binding && version_.atLeast(420, 310))
            layout.push_back(fmt::format("binding = {}", *variable.binding));
        declare(declaration, layout, variable.kind == Variable::Kind::StorageBuffer ? "buffer" : "uniform");
        // Where a uniform cannot have an initialiser, the manifest still gives it.
        if (!variable.initial.empty() && version_.atLeast(120, never)) {
            output.tokens.pop_back();
            write(fmt::format(" = {};", variable.initial), declaration.name);
        }
    }

    void declareVarying(const Declaration& declaration, const Variable& variable, std::uint32_t location) {
        const bool isInput = variable.kind == Variable::Kind::Input;
        const bool facesEngine = unit.stage == (isInput ? Stage::Vertex : Stage::Fragment);
        std::vector<std::string> layout = declaration.layout;
        // Left to the linker, several targets would come in any order.
        const bool byExtension = facesEngine && !isInput && !version_.atLeast(330, 300) && hasSeveralTargets();
        if (byExtension)
            addExtension("GL_ARB_explicit_attrib_location", "require", declaration.name);
        // Between stages OpenGL matches by name, unless the author matched by location.
        if (facesEngine ? version_.atLeast(330, 300) || byExtension : variable.location && version_.atLeast(410, 310))
            layout.push_back(fmt::format("location = {}", facesEngine ? location : *variable.location));
        declare(declaration, layout, isInput ? "in" : "out");
    }

    void declareLegacyVarying(Declaration declaration, const Variable& variable) {
        if (variable.kind == Variable::Kind::Output && unit.stage == Stage::Fragment) {
            if (!becomesBuiltin(variable))
                declare(declaration, {}, "");
            return;
        }
        const bool isAttribute = variable.kind == Variable::Kind::Input && unit.stage == Stage::Vertex;
        std::erase_if(declaration.qualifiers, [](const Token& word) { return word.is("smooth"); });
        const auto interpolation = std::ranges::find_if(declaration.qualifiers, [&](const Token& word) {
            return isOneOf(word.text, "flat noperspective sample") || (word.is("centroid") && version_.number < 120);
        });
        if (ValueType::parse(variable.type).value_or(ValueType{Scalar::Bool}).scalar != Scalar::Float)
            refuse(declaration.name,
                   fmt::format("{} of type {}", isAttribute ? "an attribute" : "a varying", variable.type));
        else if (isAttribute && variable.arraySize > 0)
            refuse(declaration.name, "an array of attributes", Version{150});
        else if (interpolation != declaration.qualifiers.end())
            refuse(*interpolation, fmt::format("{} interpolation", interpolation->text));
        else
            declare(declaration, {}, isAttribute ? "attribute" : "varying");
    }

    void refuse(const Token& token, const std::string& what, std::optional<Version> since = {}) {
        diagnostics_
            .report(codes::notInVersion, token.originIn(source_),
                    fmt::format("GLSL {} cannot express {}", version_.name(), what))
            .withHelp(fmt::format("it needs --glsl-version {} or later",
                                  since.value_or(version_.es ? Version{300, true} : Version{130}).name()));
    }

    const MappedText& source_;
    Diagnostics& diagnostics_;
    Version version_;
    std::string outputCopies_;
};

} // namespace

Output writeVersion(Unit& unit, std::span<const Placement> placements, const MappedText& source,
                    Diagnostics& diagnostics) {
    return VersionWriter(unit, placements, source, diagnostics).run();
}

} // namespace shaderbake::glsl
