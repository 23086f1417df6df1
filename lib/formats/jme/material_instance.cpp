#include "formats/jme/material_instance.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/engine_paths.h"
#include "formats/jme/render_state.h"
#include "program/codes.h"

#include <fmt/format.h>

namespace shaderbake::jme {
namespace {

void readValue(const Statement& line, const BlockFile& file, MaterialInstance& instance) {
    const std::size_t colon = line.text.find(':');
    const std::string_view name = trim(line.text.substr(0, colon));
    const std::vector<MaterialParameter>& parameters = instance.definition->parameters;
    const MaterialParameter* parameter = findNamed(parameters, name);
    if (colon == std::string_view::npos)
        file.syntaxError(line.text, "expected 'Name : value'");
    else if (!parameter)
        file.report(shaderbake::codes::unknownParameter, name,
                    fmt::format("{} has no parameter '{}'", instance.definition->path, name))
            .withHelp(didYouMean(name, namesOf(parameters)));
    else if (auto value = parseValue(*parameter, trim(line.text.substr(colon + 1)), file))
        instance.preset.values[parameter->name] = std::move(*value);
}

} // namespace

std::optional<MaterialInstance>
parseMaterialInstance(const SourceFile& source, const Context& context,
                      const std::function<const MaterialDefinition*(std::string_view, Span)>& findDefinition) {
    const BlockFile file(source, true, context);
    if (!file.root())
        return std::nullopt;
    const std::vector<std::string_view> fields = file.root()->fields();
    if (file.root()->keyword() != "Material" || fields.size() != 2 || fields[1].empty() ||
        hasExtension(fields[1], ".j3m")) {
        file.syntaxError(file.root()->text, "expected 'Material Name : path.j3md {'");
        return std::nullopt;
    }
    if (file.root()->text[file.root()->keyword().size()] == ':')
        file.engineRefuses(file.root()->keyword(), "needs a space after this word");
    checkEnginePath(context, AssetKind::MaterialDefinition, fields[1], file.span(fields[1]));
    MaterialInstance instance{findDefinition(fields[1], file.span(fields[1])),
                              {.name = source.path(), .file = source.path()}};
    if (!instance.definition)
        return std::nullopt;

    const std::vector<std::string> known{"MaterialParameters", "AdditionalRenderState", "Transparent",
                                         "ReceivesShadows"};
    for (const Statement& statement : file.root()->children) {
        const std::string_view keyword = statement.keyword();
        if (keyword == "MaterialParameters") {
            for (const Statement& line : statement.children)
                readValue(line, file, instance);
        } else if (keyword == "AdditionalRenderState") {
            parseRenderState(statement, file, instance.preset.renderState);
        } else if (keyword == "Transparent" || keyword == "ReceivesShadows") {
            if (file.expectOneOf(statement.rest(), fmt::format("{} value", keyword), "On Off"))
                instance.preset.renderState[std::string(keyword)] = statement.rest();
        } else {
            file.report(codes::ignored, statement.text, "this statement is ignored")
                .withHelp(didYouMean(keyword, known));
        }
    }
    return instance;
}

} // namespace shaderbake::jme
