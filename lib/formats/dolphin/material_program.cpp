#include "formats/dolphin/material_program.h"

#include "base/strings.h"
#include "formats/dolphin/foreign_words.h"
#include "formats/dolphin/interface.h"
#include "formats/dolphin/misuses.h"
#include "formats/dolphin/renaming.h"
#include "formats/dolphin/wrapper.h"
#include "glsl/text_edits.h"

namespace shaderbake::dolphin {
namespace {

/// Dolphin's renaming lets a shader have its own `lerp` or `round`. Other globals keep their names, for the messages.
MappedText renameClashes(const ShaderCode& code, const WordSet& renamed, const WordSet& wrapperWords) {
    glsl::TextEdits edits(code.text);
    for (const glsl::Token& token : code.tokens)
        if (renamed.contains(token.text) && (wrapperWords.contains(token.text) || isBuiltinFunction(token.text)))
            edits.replace(token.text, std::string(token.text) + "_0");
    return edits.apply();
}

Parameter parameterFor(const Property& property) {
    const PropertyType& type = *property.type;
    Parameter parameter{.name = property.name,
                        .kind = type.name == "bool"    ? Parameter::Kind::Boolean
                                : type.name == "int"   ? Parameter::Kind::Integer
                                : type.name == "float" ? Parameter::Kind::Real
                                                       : Parameter::Kind::Other,
                        .type = std::string(type.name),
                        .uniform = (type.isSampler() ? "samp_" : "custom_uniforms.") + property.name};
    if (!property.value || type.isSampler())
        return parameter;
    std::vector<std::string> numbers;
    numbers.reserve(property.value->items.size());
    for (const Json& component : property.value->items)
        numbers.push_back(component.text);
    parameter.defaultValue = numbers.empty() ? property.value->text : join(numbers, " ");
    return parameter;
}

} // namespace

std::optional<Program> makeProgram(const ShaderCode& code, Dialect dialect, std::span<const Property> given,
                                   Diagnostics& diagnostics) {
    constexpr glsl::Version version{450};
    const Draws draws(code, given, version);
    const auto entry = closesItsBraces(code, draws, diagnostics) ? findEntryPoint(code, diagnostics) : std::nullopt;
    if (!entry)
        return std::nullopt;
    Program program{.where = *entry,
                    .dialect = {.version = version, .fixedFunctionPrefix = ""},
                    .properties = {{"dialect", dialect == Dialect::C ? "C" : "B"}}};
    draws.addAxes(program, diagnostics);
    for (const Property& property : given)
        if (property.type && !findNamed(program.parameters, property.name))
            program.parameters.push_back(parameterFor(property));

    const MappedText interface = declareInterface(code, dialect, given, *entry);
    WordSet provided = wordsOf(interface.text());
    provided.merge(drawMacroNames());
    const WordSet renamed = checkRenaming(code, draws, provided, diagnostics);

    const std::string inputs = gatherInputs(code) + reportMisuses(code, draws, given, diagnostics);
    provided.merge(wordsOf(inputs));
    provided.merge(wordsOf(fragmentMain(dialect)));

    MappedText vertex, fragment = interface;
    vertex.append(vertexStage(), *entry);
    fragment.append(inputs, *entry);
    fragment.append(renameClashes(code, renamed, provided));
    fragment.endLine();
    fragment.append(fragmentMain(dialect), *entry);
    program.stages.push_back({Stage::Vertex, std::move(vertex)});
    program.stages.push_back({Stage::Fragment, std::move(fragment)});
    return program;
}

} // namespace shaderbake::dolphin
