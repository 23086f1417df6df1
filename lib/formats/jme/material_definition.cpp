#include "formats/jme/material_definition.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/language.h"
#include "formats/jme/nodes.h"
#include "formats/jme/render_state.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

constexpr std::array<std::string_view, 5> shaderKeywords{
    "VertexShader", "TessellationControlShader", "TessellationEvaluationShader", "GeometryShader", "FragmentShader"};

class TechniqueParser {
public:
    TechniqueParser(const BlockFile& file, const std::vector<MaterialParameter>& parameters, Definitions& definitions)
        : file_(file), parameters_(parameters), definitions_(definitions) {}

    Technique run(const Statement& block) {
        technique_.name = block.rest().empty() ? "Default" : block.rest();
        technique_.where = file_.span(block.text);
        technique_.faults = collectFaults(file_.context().diagnostics, [&] {
            file_.expectSpaceAfterKeyword(block);
            if (splitWords(block.rest()).size() > 1)
                file_.engineRefuses(block.rest(), "takes only one word for a technique's name");
            embedded_ = definitions_.parseEmbedded(block, file_);
            for (const Statement& statement : block.children)
                read(statement);
        });
        technique_.hasErrors = hasErrors(technique_.faults);
        return std::move(technique_);
    }

private:
    void read(const Statement& statement) {
        const std::string_view keyword = statement.keyword();
        if (keyword != "Domain" && !keyword.empty())
            file_.expectSpaceAfterKeyword(statement);
        if (const auto stage = std::ranges::find(shaderKeywords, keyword); stage != shaderKeywords.end()) {
            readShader(statement, static_cast<Stage>(stage - shaderKeywords.begin()));
        } else if (keyword == "VertexShaderNodes" || keyword == "FragmentShaderNodes") {
            readNodes(statement);
        } else if (keyword == "Domain") {
            readDomain(statement);
        } else if (keyword == "WorldParameters") {
            parseWorldParameters(statement, file_, technique_.worldParameters);
            if (!technique_.nodes.empty())
                file_.engineRefuses(keyword, "needs WorldParameters before the nodes");
        } else if (keyword == "Defines") {
            for (const Statement& line : statement.children)
                readDefine(line);
        } else if (keyword == "RenderState" || keyword == "ForcedRenderState") {
            parseRenderState(statement, file_,
                             keyword == "RenderState" ? technique_.renderState : technique_.forcedRenderState);
        } else if (keyword == "LightMode") {
            readProperty(statement, "lightMode",
                         "Disable SinglePass MultiPass SinglePassAndImageBased StaticPass FixedPipeline");
            if (statement.rest() == "FixedPipeline")
                file_.engineRefuses(statement.rest(), "3.9 refuses the whole file for LightMode FixedPipeline");
        } else if (keyword == "LightSpace") {
            readProperty(statement, "lightSpace", "World View Legacy");
        } else if (keyword == "ShadowMode") {
            readProperty(statement, "shadowMode", "Disable InPass PostPass");
        } else if (keyword == "NoRender") {
            technique_.properties["noRender"] = "true";
        } else if (keyword == "ShaderNodeDefinitions") {
            file_.engineRefuses(keyword, "takes only 'ShaderNodesDefinitions' in a technique");
        } else if (keyword != "ShaderNodesDefinitions") {
            file_.unknownStatement(
                statement, "VertexShaderNodes FragmentShaderNodes ShaderNodesDefinitions VertexShader FragmentShader "
                           "GeometryShader "
                           "TessellationControlShader TessellationEvaluationShader WorldParameters Defines RenderState "
                           "ForcedRenderState LightMode LightSpace ShadowMode NoRender Domain");
        }
    }

    void readProperty(const Statement& statement, const std::string& key, std::string_view choices) {
        if (file_.expectOneOf(statement.rest(), statement.keyword(), choices))
            technique_.properties[key] = statement.rest();
    }

    void readShader(const Statement& statement, Stage stage) {
        const std::vector<std::string_view> fields = statement.fields();
        const std::vector<std::string_view> words = splitWords(fields[0]);
        if (fields.size() != 2 || words.size() < 2 || fields[1].empty()) {
            file_.syntaxError(statement.text, fmt::format("expected '{} GLSL150 : path'", statement.keyword()));
            return;
        }
        Technique::ShaderLine line{{}, std::string(fields[1]), file_.span(fields[1])};
        for (const std::string_view word : std::span(words).subspan(1)) {
            line.languages.push_back(parseLanguage(word, file_).value_or(100));
            line.languageWhere.push_back(file_.span(word));
        }
        technique_.shaders.erase(stage);
        if (!technique_.shaders.empty() && technique_.shaders.begin()->second.languages.size() != line.languages.size())
            file_.syntaxError(fields[0], "every stage of a technique must list the same number of languages");
        technique_.shaders.emplace(stage, std::move(line));
    }

    void readNodes(const Statement& block) {
        if (!technique_.usesNodes &&
            (technique_.shaders.contains(Stage::Vertex) || technique_.shaders.contains(Stage::Fragment))) {
            file_.report(codes::ignored, block.text,
                         "these nodes are ignored, because a shader line comes before them");
            return;
        }
        technique_.usesNodes = true;
        std::ranges::move(parseNodes(block, file_, definitions_, embedded_), std::back_inserter(technique_.nodes));
    }

    void readDomain(const Statement& statement) {
        const std::vector<std::string_view> fields = statement.fields();
        if (fields.size() != 2 || fields[1].empty()) {
            file_.syntaxError(statement.text, "expected 'Domain : path.j3dom'");
            return;
        }
        file_.engineRefuses(statement.keyword(), "has no domains");
        technique_.usesNodes = true;
        technique_.domain = fields[1];
        technique_.domainWhere = file_.span(fields[1]);
    }

    /// The engine reads both `MACRO :` and `MACRO Parameter` as a macro that is always defined.
    std::vector<std::string_view> fieldsOfDefine(const Statement& line) const {
        std::vector<std::string_view> fields = line.fields();
        const std::vector<std::string_view> words = splitWords(fields[0]);
        const bool lacksParameter = fields.size() == 2 && fields[1].empty() && words.size() == 1;
        const bool lacksColon = fields.size() == 1 && words.size() == 2 && findNamed(parameters_, words[1]);
        if (!lacksParameter && !lacksColon)
            return fields;
        file_
            .report(codes::ignored, line.text,
                    fmt::format("{} is bound to no parameter, so it is always defined", words[0]))
            .withHelp(fmt::format("write '{} : {}'", words[0], lacksColon ? words[1] : "Parameter"));
        return {words[0]};
    }

    void readDefine(const Statement& line) {
        const std::vector<std::string_view> fields = fieldsOfDefine(line);
        if (fields.size() > 2) {
            file_.syntaxError(line.text, "expected 'MACRO : Parameter' or 'MACRO'");
        } else if (fields.size() == 2 && !findNamed(parameters_, fields[1])) {
            file_
                .report(codes::ignored, fields[1],
                        fmt::format("there is no parameter '{}', so {} is never defined", fields[1], fields[0]))
                .withHelp(didYouMean(fields[1], namesOf(parameters_)));
        } else if (file_.expectIdentifier(fields[0], "a macro's name")) {
            Technique::Binding binding{std::string(fields[0]), std::string(fields.size() == 2 ? fields[1] : ""),
                                       file_.span(line.text)};
            const auto earlier =
                std::ranges::find(technique_.defines, binding.parameter, &Technique::Binding::parameter);
            if (!binding.parameter.empty() && earlier != technique_.defines.end()) {
                if (earlier->macro != binding.macro)
                    file_.context().diagnostics.report(
                        codes::ignored, earlier->where,
                        fmt::format("{} is never defined: a parameter drives one macro, and '{}' is bound to {} below",
                                    earlier->macro, binding.parameter, binding.macro));
                technique_.defines.erase(earlier);
            }
            technique_.defines.push_back(std::move(binding));
        }
    }

    const BlockFile& file_;
    const std::vector<MaterialParameter>& parameters_;
    Definitions& definitions_;
    Definitions::Entries embedded_;
    Technique technique_;
};

} // namespace

std::optional<MaterialDefinition> parseMaterialDefinition(const SourceFile& source, const Context& context,
                                                          Definitions& definitions) {
    const BlockFile file(source, true, context);
    if (!file.root())
        return std::nullopt;
    if (file.root()->keyword() != "MaterialDef") {
        file.syntaxError(file.root()->text, "expected 'MaterialDef Name {'");
        return std::nullopt;
    }
    const std::size_t earlierErrors = context.diagnostics.errorCount();
    if (const std::string_view name = file.root()->rest(); name.empty() || name.find(':') != std::string_view::npos)
        file.engineRefuses(file.root()->text, "needs a name after MaterialDef, with no ':' in it");
    MaterialDefinition material{source.path()};
    bool afterTechnique = false;
    for (const Statement& statement : file.root()->children) {
        if (statement.keyword() == "MaterialParameters") {
            parseParameters(statement, file, material.parameters);
            if (afterTechnique)
                file.engineRefuses(statement.text, "needs parameters before the techniques that use them");
        } else if (statement.keyword() == "Technique") {
            afterTechnique = true;
        } else {
            file.unknownStatement(statement, "MaterialParameters Technique");
        }
    }
    const bool headHasErrors = context.diagnostics.errorCount() > earlierErrors;
    for (const Statement& statement : file.root()->children) {
        if (statement.keyword() == "Technique") {
            Technique& technique = material.techniques.emplace_back(
                TechniqueParser(file, material.parameters, definitions).run(statement));
            technique.hasErrors = technique.hasErrors || headHasErrors;
        }
    }
    if (!afterTechnique && !headHasErrors)
        file.report(codes::ignored, file.root()->text, "this definition has no technique, so there is nothing to bake");
    return material;
}

} // namespace shaderbake::jme
