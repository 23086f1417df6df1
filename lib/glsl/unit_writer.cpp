#include "glsl/unit_writer.h"

#include "base/strings.h"
#include "glsl/modernize.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::glsl {

namespace {

/// Before GLSL 4.20 and ES 3.10, qualifiers must come in this order, ahead of the storage qualifier.
int rankOf(const Token& qualifier) {
    return qualifier.is("precise")                                ? 0
           : qualifier.is("invariant")                            ? 1
           : isOneOf(qualifier.text, "smooth flat noperspective") ? 2
                                                                  : 3;
}

} // namespace

/// `invariant x;` may name only an output, or in old versions an input; and an unconnected varying is neither.
void UnitWriter::removeNeedlessInvariance() {
    const auto isNeedless = [&](const Token& name) {
        const auto found = std::ranges::find(unit.declarations, name.text, [](auto& d) { return d.name.text; });
        return found != unit.declarations.end() &&
               (!placements[found->firstVariable].number ||
                (unit.io.variables[found->firstVariable].kind == Variable::Kind::Input &&
                 unit.dialect.version.atLeast(420, 300)));
    };
    for (auto first = unit.code.begin(); first != unit.code.end(); ++first) {
        if (!first->is("invariant") || first + 2 >= unit.code.end() || !isOneOf(first[2].text, "; ,"))
            continue;
        const auto end = std::find_if(first, unit.code.end(), [](const Token& token) { return token.is(';'); });
        bool keepsAny = false;
        for (auto name = first + 1; name < end; name += 2) {
            const bool keeps = !isNeedless(*name);
            if (name > first + 1 && !(keeps && keepsAny))
                name[-1].erase();
            if (!keeps)
                name->erase();
            keepsAny = keepsAny || keeps;
            if (name + 1 == end)
                break;
        }
        if (!keepsAny && end != unit.code.end()) {
            first->erase();
            end->erase();
        }
    }
}

void UnitWriter::addInvariantPragma() {
    if (unit.invariantAll)
        output.directives.emplace_back("#pragma STDGL invariant(all)", *unit.invariantAll);
}

void UnitWriter::removeComponent(std::vector<std::string>& layout) {
    std::erase_if(layout, [](const std::string& item) { return item.starts_with("component"); });
}

Declaration UnitWriter::withInterpolation(Declaration declaration, const Variable& variable,
                                          const Placement& placement) {
    if (placement.interpolation.empty())
        return declaration;
    std::erase_if(declaration.qualifiers, [](const Token& word) { return Interpolation().read(word.text); });
    if (declaration.members.empty()) {
        unit.spellings.append(declaration.qualifiers, placement.interpolation[0].spell(), declaration.name);
        return declaration;
    }
    std::string members;
    auto interpolation = placement.interpolation.begin();
    for (const Field& field : variable.type.fields)
        members += fmt::format("{}{}{} {}{}; ", field.isInvariant ? "invariant " : "", interpolation++->spell(),
                               field.type.name, field.name, field.type.brackets());
    declaration.members.clear();
    unit.spellings.append(declaration.members, "{ " + members + "}", declaration.type);
    return declaration;
}

void UnitWriter::writeCode() {
    if (std::ranges::any_of(unit.io.variables, &Variable::isInvariant))
        removeNeedlessInvariance();
    auto declaration = unit.declarations.begin();
    bool inPrecisionStatement = false;
    for (std::size_t i = 0; i <= unit.code.size(); ++i) {
        for (; declaration != unit.declarations.end() && declaration->position == i; ++declaration)
            writeDeclaration(*declaration, unit.io.variables[declaration->firstVariable],
                             placements[declaration->firstVariable]);
        if (i == unit.code.size())
            break;
        const Token& token = unit.code[i];
        inPrecisionStatement = inPrecisionStatement || (token.is("precision") && !keepsPrecision());
        if (!inPrecisionStatement && !token.text.empty() && (keepsPrecision() || !isPrecision(token.text)))
            output.tokens.push_back(token);
        inPrecisionStatement = inPrecisionStatement && !token.is(';');
    }
}

void UnitWriter::write(Token token) {
    token.spaceBefore = true;
    if (!token.text.empty() && (keepsPrecision() || !isPrecision(token.text)))
        output.tokens.push_back(token);
}

void UnitWriter::declare(const Declaration& declaration, std::span<const std::string> layout,
                         std::string_view storage) {
    const Token& blame = declaration.name.text.empty() ? declaration.type : declaration.name;
    if (!layout.empty())
        write(fmt::format("layout({})", join(layout, ", ")), blame);
    // Old versions want invariance on both sides of a varying, new ones on the output alone.
    const bool dropsInvariant = storage == "in" && unit.dialect.version.atLeast(420, 300);
    std::vector<Token> qualifiers = declaration.qualifiers;
    if (!unit.dialect.version.atLeast(420, 310))
        std::ranges::stable_sort(qualifiers, {}, rankOf);
    for (const Token& qualifier : qualifiers)
        if (!isPrecision(qualifier.text) && !storage.empty() && !(dropsInvariant && qualifier.is("invariant")))
            write(qualifier);
    write(fmt::format(" {}", storage), blame);
    for (const Token& qualifier : declaration.qualifiers)
        if (isPrecision(qualifier.text))
            write(qualifier);
    write(declaration.type);
    for (const Token& token : declaration.members)
        if (keepsPrecision() || !isPrecision(token.text))
            output.tokens.push_back(token);
    write(declaration.name);
    write(declaration.dimensions + ";", blame);
}

void UnitWriter::declareUnconnected(const Declaration& declaration, const Variable& variable) {
    if (!variable.mentioned)
        return;
    Declaration plain = declaration;
    // A per-vertex array has no size of its own. No patch is larger than this.
    if (plain.dimensions.starts_with("[]"))
        plain.dimensions.insert(1, "32");
    if (plain.members.empty())
        return declare(plain, {}, "");

    std::erase_if(plain.members, [](const Token& token) { return isQualifier(token.text); });
    if (plain.name.text.empty()) {
        output.tokens.insert(output.tokens.end(), plain.members.begin() + 1, plain.members.end() - 1);
    } else {
        write("struct", plain.type);
        plain.type.text = unusedName(unit, fmt::format("{}_{}", plain.type.text, plain.name.text));
        declare(plain, {}, "");
    }
}

void UnitWriter::runAfterMain(const std::string& statements) {
    const std::string_view inner = unusedName(unit, "authorsMain");
    std::optional<Token> main;
    for (std::size_t i = 1; i < output.tokens.size(); ++i) {
        if (output.tokens[i].is("main") && output.tokens[i - 1].is("void")) {
            output.tokens[i].text = inner;
            main = output.tokens[i];
        }
    }
    if (main)
        write(fmt::format("void main() {{ {}(); {} }}", inner, statements), *main);
}

void UnitWriter::convertClipSpace(std::size_t codeStart) {
    // Depth from -1..1 to 0..1, and y downwards.
    const std::string conversion =
        "gl_Position = vec4(gl_Position.x, -gl_Position.y, 0.5 * (gl_Position.z + gl_Position.w), gl_Position.w);";
    if (unit.stage != Stage::Geometry)
        return runAfterMain(conversion);
    const std::string_view emit = unusedName(unit, "emitConvertedVertex");
    for (Token& token : output.tokens)
        token.text = token.is("EmitVertex") ? emit : token.text;
    std::vector<Token> prototype;
    unit.spellings.append(prototype, fmt::format("void {}();", emit), {});
    output.tokens.insert(output.tokens.begin() + static_cast<std::ptrdiff_t>(codeStart), prototype.begin(),
                         prototype.end());
    write(fmt::format("void {}() {{ {} EmitVertex(); }}", emit, conversion), {});
}

void UnitWriter::addExtension(std::string_view name, std::string_view behavior, const Token& blame) {
    std::string line = fmt::format("#extension {} : {}", name, behavior);
    if (std::ranges::none_of(output.directives, [&](const auto& directive) { return directive.first == line; }))
        output.directives.emplace_back(std::move(line), blame);
}

void UnitWriter::addAuthorsExtensions() {
    // The lookups and outputs of these are modernised, and the legacy writer asks again for what it needs.
    constexpr std::string_view absorbed =
        "GL_OES_standard_derivatives GL_EXT_shader_texture_lod GL_ARB_shader_texture_lod GL_EXT_frag_depth "
        "GL_EXT_draw_buffers GL_ARB_draw_buffers GL_EXT_shadow_samplers GL_OES_texture_3D GL_EXT_texture_array";
    const Dialect dialect = unit.dialect;
    for (const auto& [name, behavior] : unit.extensions) {
        const bool desktopOnly = name.text.starts_with("GL_ARB_") || name.is("GL_EXT_gpu_shader4");
        const bool foreign = dialect.version.es ? desktopOnly : name.text.starts_with("GL_OES_");
        // Most ARB extensions are core by the version that Vulkan takes, and glslang no longer knows all their names.
        if (!foreign && !isOneOf(name.text, absorbed))
            addExtension(name.text, dialect.vulkan && desktopOnly && behavior == "require" ? "enable" : behavior, name);
    }
}

} // namespace shaderbake::glsl
