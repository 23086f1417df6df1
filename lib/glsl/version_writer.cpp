#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/legacy_builtins.h"
#include "glsl/missing_features.h"
#include "glsl/reachability.h"
#include "glsl/subscripted_outputs.h"
#include "glsl/types.h"
#include "glsl/unit_writer.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace shaderbake::glsl {
namespace {

enum class DeadCode { Keep, Remove };

class VersionWriter final : UnitWriter {
public:
    VersionWriter(Unit& written, std::span<const Placement> given, DeadCode deadCode, const MappedText& source,
                  Diagnostics& diagnostics)
        : UnitWriter(written, given), deadCode_(deadCode), source_(source), diagnostics_(diagnostics),
          version_(written.dialect.version) {}

    Output run() {
        output.directives.emplace_back(version_.directive(), Token{});
        addAuthorsExtensions();
        // An extension may bring any of them, and then the compiler is the judge.
        const bool knowsFeatures = output.directives.size() == 1;
        addImpliedExtensions();
        if (deadCode_ == DeadCode::Remove)
            removeUnreachableFunctions();
        makeOutputsInvariant();
        const bool needsHighPrecision = std::ranges::any_of(placements, &Placement::needsHighPrecision);
        if (version_.es) {
            removeUnusablePrecisions();
            writeDefaultPrecisions(needsHighPrecision);
        }
        renameVaryings();
        if (version_.isLegacy() && unit.stage == Stage::Fragment)
            useBuiltinOutputs();
        writeCode();
        if (version_.es && !version_.isLegacy() && unit.stage == Stage::Fragment)
            outputCopies_ = redirectSubscriptedOutputs(output.tokens, unit);
        if (!outputCopies_.empty())
            runAfterMain(outputCopies_);
        for (Token& token : output.tokens)
            token.text = needsHighPrecision && isPrecision(token.text) ? "highp" : token.text;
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

    void removeUnreachableFunctions() {
        const std::vector<bool> isReachable = findReachable(unit.code, resolveNames(unit.code));
        for (std::size_t i = 0; i < unit.code.size(); ++i)
            if (!isReachable[i])
                unit.code[i].erase();
    }

    bool isLeftOut(const Declaration& declaration) const {
        return placements[declaration.firstVariable].isOmitted ||
               (deadCode_ == DeadCode::Remove && unit.io.variables[declaration.firstVariable].isUniform() &&
                !unit.io.variables[declaration.firstVariable].reached);
    }

    /// WebGL 1 does not link the pragma with an invariant input, and GLSL ES 3 forbids it in a fragment stage.
    void makeOutputsInvariant() {
        if (!version_.es || (!version_.isLegacy() && unit.stage != Stage::Fragment))
            addInvariantPragma();
        else if (unit.invariantAll && unit.stage == Stage::Vertex)
            write("invariant gl_Position;", *unit.invariantAll);
    }

    /// Libraries set the precision of every sampler type that they know, whether the version has it or not.
    void removeUnusablePrecisions() {
        for (std::size_t i = 0; i + 3 < unit.code.size(); ++i)
            if (unit.code[i].is("precision") && !hasOpaqueType(version_, unit.code[i + 2].text) &&
                !isInUse(unit.code[i + 2].text))
                for (Token& token : std::span(unit.code).subspan(i, 4))
                    token.erase();
    }

    bool isInUse(std::string_view type) const {
        for (std::size_t i = 0; i < unit.code.size(); ++i)
            if (unit.code[i].is(type) && (i < 2 || !unit.code[i - 2].is("precision")))
                return true;
        return std::ranges::any_of(unit.declarations,
                                   [&](const Declaration& each) { return each.type.is(type) && !isLeftOut(each); });
    }

    /// Desktop source has no precisions, and a uniform's must be the same in every stage.
    void writeDefaultPrecisions(bool forAllSamplers) {
        std::set<std::string_view> types{"float", "int"};
        const auto consider = [&](std::string_view type) {
            if ((isSamplerType(type) || isImageType(type)) &&
                (forAllSamplers || (type != "sampler2D" && type != "samplerCube")))
                types.insert(type);
        };
        for (const Token& token : unit.code)
            consider(token.text);
        for (const Declaration& declaration : unit.declarations)
            if (!isLeftOut(declaration))
                consider(declaration.type.text);
        for (const std::string_view type : types)
            if (!version_.isLegacy() || isOneOf(type, "float int sampler2D samplerCube sampler3D sampler2DShadow"))
                write(fmt::format("precision highp {};", type), {});
    }

    bool keepsLocation(const Variable& varying, const Placement& placement) const {
        return placement.sharesLocation &&
               (varying.component > 0 ? version_.atLeast(440, never) : version_.atLeast(410, 310));
    }

    /// Without locations OpenGL matches varyings by name, so two ends that differ both get a new one.
    void renameVaryings() {
        std::map<std::string_view, std::string_view> newNames;
        for (Declaration& declaration : unit.declarations) {
            const Placement& placement = placements[declaration.firstVariable];
            if (!placement.renamedFor ||
                (declaration.members.empty() && keepsLocation(unit.io.variables[declaration.firstVariable], placement)))
                continue;
            const std::string_view name = unit.spellings.keep(
                fmt::format("shaderbakeVarying{}_{}", static_cast<int>(*placement.renamedFor), *placement.number));
            if (declaration.members.empty())
                newNames[std::exchange(declaration.name.text, name)] = name;
            else
                declaration.type.text = name;
        }
        replaceGlobalNames(newNames);
    }

    void replaceGlobalNames(const std::map<std::string_view, std::string_view>& newNames) {
        if (newNames.empty())
            return;
        const Names names = resolveNames(unit.code);
        for (std::size_t i = 0; i < unit.code.size(); ++i)
            if (const auto found = newNames.find(unit.code[i].text); found != newNames.end() && names.isUndeclared(i))
                unit.code[i].text = found->second;
    }

    bool hasSeveralTargets() const {
        for (std::size_t i = 0; i < unit.io.variables.size(); ++i)
            if (unit.io.variables[i].kind == Variable::Kind::Output &&
                (placements[i].number > 0U || unit.io.variables[i].type.isArray()))
                return true;
        return false;
    }

    /// A vec4 output becomes the built-in. A narrower one stays a variable, copied out when main ends.
    void useBuiltinOutputs() {
        const bool several = hasSeveralTargets();
        std::map<std::string_view, std::string_view> builtins;
        for (const Declaration& declaration : unit.declarations) {
            const Variable& variable = unit.io.variables[declaration.firstVariable];
            if (variable.kind != Variable::Kind::Output)
                continue;
            // Not "require", which glslang refuses. Without the extension, a second target is an error anyway.
            if (several && version_.es)
                addExtension("GL_EXT_draw_buffers", "enable", declaration.name);
            const std::uint32_t location = placements[declaration.firstVariable].number.value_or(0);
            const auto builtin = [&](std::uint32_t element) {
                return several ? fmt::format("gl_FragData[{}]", location + element) : "gl_FragColor";
            };
            const ValueType type = variable.type.value().value_or(ValueType{Scalar::Bool});
            if (type.scalar != Scalar::Float)
                refuse(declaration.type, fmt::format("an output of type {}", variable.type.name));
            else if (variable.component > 0)
                refuse(declaration.name, "an output that starts at a component", Version{440});
            else if (becomesBuiltin(variable))
                builtins[declaration.name.text] = unit.spellings.keep(builtin(0));
            else
                for (std::uint32_t element = 0; element < variable.type.slots(); ++element)
                    outputCopies_ += copyOut(builtin(element), declaration.name.text, variable, element);
        }
        replaceGlobalNames(builtins);
    }

    static bool becomesBuiltin(const Variable& variable) { return variable.type.spell() == "vec4"; }

    static std::string copyOut(const std::string& builtin, std::string_view name, const Variable& variable,
                               std::uint32_t element) {
        constexpr std::array padding{", 0.0, 0.0, 1.0", ", 0.0, 1.0", ", 1.0", ""};
        return fmt::format("{} = vec4({}{}{}); ", builtin, name,
                           variable.type.isArray() ? fmt::format("[{}]", element) : "",
                           padding[variable.type.value()->rows - 1]);
    }

    void writeDeclaration(const Declaration& declaration, const Variable& variable,
                          const Placement& placement) override {
        if (isLeftOut(declaration))
            return;
        const bool isColor = variable.kind == Variable::Kind::Output && unit.stage == Stage::Fragment;
        if (!variable.isUniform() && !placement.number) {
            if (variable.reached || deadCode_ == DeadCode::Keep)
                declareUnconnected(declaration, variable);
        } else if (isColor && version_.isLegacy()) {
            if (!becomesBuiltin(variable))
                declare(declaration, {}, "");
        } else if (variable.isUniform()) {
            if (canDeclare(declaration, variable))
                declareUniform(declaration, variable, placement);
        } else if (Declaration agreed = withInterpolation(declaration, variable, placement);
                   canDeclare(agreed, variable)) {
            declareVarying(std::move(agreed), variable, placement);
        }
    }

    bool canDeclare(const Declaration& declaration, const Variable& variable) {
        const auto missing = findMissingFeature(declaration, variable, unit);
        if (missing)
            refuse(missing->token, missing->what, missing->since);
        return !missing;
    }

    void declareUniform(Declaration declaration, const Variable& variable, const Placement& placement) {
        if (placement.precision != Precision::Unspecified) {
            std::erase_if(declaration.qualifiers, [](const Token& word) { return isPrecision(word.text); });
            unit.spellings.append(declaration.qualifiers, std::string(nameOf(placement.precision)), declaration.name);
        }
        // The binding is the manifest's, not the author's, so that an engine has one number to go by.
        if (variable.binding && placement.number && !placement.losesBinding && version_.atLeast(420, 310))
            declaration.layout.push_back(fmt::format("binding = {}", *placement.number));
        declare(declaration, declaration.layout, variable.kind == Variable::Kind::StorageBuffer ? "buffer" : "uniform");
        // Where a uniform cannot have an initialiser, the manifest still gives it.
        if (!declaration.initial.empty() && version_.atLeast(120, never)) {
            output.tokens.pop_back();
            write(fmt::format(" = {};", declaration.initial), declaration.name);
        }
    }

    void declareVarying(Declaration declaration, const Variable& variable, const Placement& placement) {
        const bool isInput = variable.kind == Variable::Kind::Input;
        const bool endsMustAgree = version_.atLeast(120, 100) && !version_.atLeast(420, 300) &&
                                   !facesEngine(variable) && declaration.members.empty();
        if (endsMustAgree && (placement.becomesInvariant || (unit.invariantAll && !isInput)) &&
            std::ranges::count(declaration.qualifiers, "invariant", &Token::text) == 0)
            unit.spellings.append(declaration.qualifiers, "invariant", declaration.name);
        if (version_.isLegacy()) {
            std::erase_if(declaration.qualifiers, [](const Token& word) { return word.is("smooth"); });
            return declare(declaration, {}, facesEngine(variable) ? "attribute" : "varying");
        }
        // Left to the linker, several targets would come in any order.
        const bool byExtension =
            facesEngine(variable) && !isInput && !version_.atLeast(330, 300) && hasSeveralTargets();
        if (byExtension)
            addExtension("GL_ARB_explicit_attrib_location", "require", declaration.name);
        const bool hasLocation =
            facesEngine(variable) ? version_.atLeast(330, 300) || byExtension : keepsLocation(variable, placement);
        if (!hasLocation || !version_.atLeast(440, never))
            removeComponent(declaration.layout);
        if (hasLocation)
            declaration.layout.push_back(
                fmt::format("location = {}", facesEngine(variable) ? *placement.number : *variable.location));
        declare(declaration, declaration.layout, isInput ? "in" : "out");
    }

    void refuse(const Token& token, const std::string& what, std::optional<Version> since = {}) {
        diagnostics_
            .report(codes::notInVersion, token.originIn(source_),
                    fmt::format("GLSL {} cannot express {}", version_.name(), what))
            .withHelp(fmt::format("it needs --glsl-version {} or later",
                                  since.value_or(version_.es ? Version{300, true} : Version{130}).name()));
    }

    DeadCode deadCode_;
    const MappedText& source_;
    Diagnostics& diagnostics_;
    Version version_;
    std::string outputCopies_;
};

} // namespace

Output writeVersion(Unit& unit, std::span<const Placement> placements, const MappedText& source,
                    Diagnostics& diagnostics) {
    // The author's unused functions and uniforms stay, unless they are in the way.
    if (std::ranges::none_of(placements, &Placement::isOmitted)) {
        std::vector<Token> code = unit.code;
        std::vector<Declaration> declarations = unit.declarations;
        Diagnostics faults;
        Output whole = VersionWriter(unit, placements, DeadCode::Keep, source, faults).run();
        if (faults.empty())
            return whole;
        unit.code = std::move(code);
        unit.declarations = std::move(declarations);
    }
    return VersionWriter(unit, placements, DeadCode::Remove, source, diagnostics).run();
}

} // namespace shaderbake::glsl
