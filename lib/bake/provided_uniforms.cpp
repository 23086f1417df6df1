#include "bake/provided_uniforms.h"

#include "bake/codes.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// By the rules of glUniform: the types must be equal, but any scalar sets a bool, and a bool is sent as an int.
bool canSet(std::string_view declared, std::string_view given) {
    return declared == given || (declared == "bool" && isOneOf(given, "int float")) ||
           (declared == "int" && given == "bool");
}

bool isOpaqueType(std::string_view type) {
    return glsl::isSamplerType(type) || glsl::isImageType(type);
}

/// "sampler2D" for usampler2DMS and sampler2DShadow too: the texture's format decides those, and no file gives it.
std::string kindOfOpaque(std::string_view type) {
    std::string kind(type.substr(type.starts_with("sampler") || type.starts_with("image") ? 0 : 1));
    for (const std::string_view word : {"Shadow", "MS"})
        if (const std::size_t at = kind.find(word); at != std::string::npos)
            kind.erase(at, word.size());
    return kind == "samplerExternalOES" ? "sampler2D" : kind;
}

void checkProvidedType(const glsl::Variable& uniform, const ProvidedUniform& known, Diagnostics& diagnostics) {
    const std::string& type = uniform.type.name;
    Diagnostic* fault = nullptr;
    if (isOpaqueType(type) || isOpaqueType(known.type)) {
        // An int is how OpenGL is told a texture unit. The engine binds a texture by its own kind, not its parameter's,
        // and materials with a macro for the type, such as ENVMAP, count on that.
        if (type != "int" && known.type != "int" && !uniform.hasMacroType &&
            (!isOpaqueType(type) || kindOfOpaque(type) != known.type))
            fault = &diagnostics.report(
                codes::samplerKind, uniform.where,
                fmt::format("'{}' is {} here, but the engine feeds it as {}", uniform.name, type, known.type));
    } else if (!canSet(type, known.type)) {
        fault = &diagnostics.report(codes::unfedUniform, uniform.where,
                                    fmt::format("'{}' is {} here, but the engine sets it as {}, which OpenGL refuses",
                                                uniform.name, type, known.type));
    }
    if (fault && known.where.file)
        fault->withNote(known.where, "the parameter is here");
}

/// Without the m_, g_ or in that many names share, which would make any two short ones look alike.
std::string_view withoutEnginePrefix(std::string_view name) {
    if (const std::size_t cut = name.find('_'); cut == 1 || cut == 2)
        return name.substr(cut + 1);
    return name.starts_with("in") || name.starts_with("va") ? name.substr(2) : name;
}

std::string withoutDigits(std::string name) {
    std::erase_if(name, isDigit);
    return name;
}

/// Whether they are near, and differ in one place by no more than two letters: LightDir is no slip for LightMap.
bool isSlipFor(std::string_view written, std::string_view meant) {
    std::string a = toLower(written), b = toLower(meant);
    if (a != b && didYouMean(a, {&b, 1}).empty())
        return false;
    while (!a.empty() && !b.empty() && a.back() == b.back()) {
        a.pop_back();
        b.pop_back();
    }
    const auto [restOfA, restOfB] = std::ranges::mismatch(a, b);
    return a.end() - restOfA <= 2 && b.end() - restOfB <= 2;
}

/// Of `candidates`, the one that `name` is a slip for, as help. One that the stage declares too is a neighbour.
std::string suggestProvided(const std::string& name, std::span<const std::string> candidates,
                            const glsl::Interface& io) {
    const std::string_view stem = withoutEnginePrefix(name);
    std::vector<std::string> near;
    for (const std::string& candidate : candidates) {
        const std::string other(withoutEnginePrefix(candidate));
        if (findNamed(io.variables, candidate))
            continue;
        if (toLower(other) == toLower(stem))
            return fmt::format("did you mean '{}'?", candidate);
        if (isSlipFor(stem, other))
            near.push_back(candidate);
    }
    return didYouMean(name, near);
}

void checkUniform(const Program& program, const glsl::Variable& uniform, const glsl::Interface& io,
                  Diagnostics& diagnostics) {
    const ProvidedUniform* known = findNamed(program.providedUniforms, uniform.name);
    if (known && !known->howToRequest.empty()) {
        diagnostics.report(codes::unfedUniform, uniform.where, fmt::format("the engine never sets '{}'", uniform.name))
            .withNote(known->where, "the technique is here")
            .withHelp(known->howToRequest);
    } else if (known && !known->type.empty()) {
        checkProvidedType(uniform, *known, diagnostics);
    } else if (!known && uniform.initial.empty() && !uniform.binding && isIdentifier(uniform.name)) {
        // Libraries declare uniforms that only some of their users feed, and count on zero. So only a near name tells.
        std::vector<std::string> names = namesOf(program.providedUniforms);
        // Shaders often go further in a numbered series than a material does.
        std::erase_if(names,
                      [&](const std::string& name) { return withoutDigits(name) == withoutDigits(uniform.name); });
        const std::string help = suggestProvided(uniform.name, names, io);
        if (!help.empty())
            diagnostics
                .report(codes::unknownUniform, uniform.where,
                        fmt::format("no parameter feeds '{}', so it is never set", uniform.name))
                .withHelp(help);
    }
}

void checkAttribute(const Program& program, const glsl::Variable& attribute, const glsl::Interface& io,
                    Diagnostics& diagnostics) {
    const std::string& prefix = program.dialect.fixedFunctionPrefix;
    if (attribute.location || std::ranges::count(program.providedAttributes, attribute.name) > 0 ||
        (!prefix.empty() && attribute.name.starts_with(prefix)))
        return;
    if (const std::string help = suggestProvided(attribute.name, program.providedAttributes, io); !help.empty())
        diagnostics
            .report(codes::unknownAttribute, attribute.where,
                    fmt::format("the engine has no attribute '{}', so it is never fed", attribute.name))
            .withHelp(help);
}

} // namespace

void checkProvidedUniforms(const Program& program, Stage stage, const glsl::Interface& io, Diagnostics& diagnostics) {
    using enum glsl::Variable::Kind;
    for (const glsl::Variable& variable : io.variables) {
        if (!variable.reached || variable.isFaulty || variable.isStandIn)
            continue;
        if (variable.kind == Value || variable.kind == Texture || variable.kind == Image)
            checkUniform(program, variable, io, diagnostics);
        else if (variable.kind == Input && stage == Stage::Vertex)
            checkAttribute(program, variable, io, diagnostics);
    }
    if (stage == Stage::Vertex && program.feedsRasterizer(stage) && io.mainWithoutPosition.file)
        diagnostics
            .report(codes::unwrittenPosition, io.mainWithoutPosition, "the vertex stage never writes gl_Position")
            .withHelp("where its vertices land is undefined, and drivers refuse it before GLSL 1.40");
}

} // namespace shaderbake
