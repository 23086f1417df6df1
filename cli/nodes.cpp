#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/reporter.h"
#include "formats/jme/jme.h"
#include "project/workspace.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

/// A definition, domain, middleware or layout, as it is shown.
struct Article {
    std::string name, kind, path, documentation;
    /// How to use it, and all that follows the documentation.
    std::string usage{}, details{};
};

using PinRows = std::vector<std::pair<std::string, std::string>>;

std::string firstSentence(const std::string& documentation) {
    std::string text = documentation.substr(0, documentation.find("\n\n"));
    std::ranges::replace(text, '\n', ' ');
    return text.substr(0, std::min(text.find(". "), text.size() - 1) + 1);
}

std::string tableOf(std::span<const Article> articles) {
    std::size_t nameWidth = 0, kindWidth = 0;
    for (const Article& article : articles) {
        nameWidth = std::max(nameWidth, article.name.size());
        kindWidth = std::max(kindWidth, article.kind.size());
    }
    std::string text, folder = "/";
    for (const Article& article : articles) {
        if (const std::string own = article.path.substr(0, article.path.rfind('/') + 1); own != folder)
            text += fmt::format("{}{}\n", text.empty() ? "" : "\n", printable(folder = own));
        text += printable(fmt::format("  {:{}}  {:{}}  {}", article.name, nameWidth, article.kind, kindWidth,
                                      firstSentence(article.documentation))) +
                "\n";
    }
    return text;
}

std::string sectionOf(std::string_view heading, const PinRows& rows) {
    std::size_t width = 0;
    for (const auto& row : rows)
        width = std::max(width, row.first.size());
    std::string text = rows.empty() ? "" : fmt::format("\n{}\n", heading);
    for (const auto& [declaration, description] : rows)
        text += printable(description.empty() ? "  " + declaration
                                              : fmt::format("  {:{}}  {}", declaration, width, description)) +
                "\n";
    return text;
}

std::string declarationOf(const graph::Pin& pin, bool withDefault) {
    return fmt::format("{} {}{}{}", pin.type, pin.name, pin.arraySize.empty() ? "" : "[" + pin.arraySize + "]",
                       withDefault && !pin.defaultValue.empty() ? fmt::format(" = {}", pin.defaultValue.text()) : "");
}

Article articleOf(const graph::Definition& definition) {
    PinRows inputs, outputs;
    for (const graph::Pin& pin : definition.pins) {
        if (pin.isInput)
            inputs.emplace_back(declarationOf(pin, true), pin.inputDescription);
        if (pin.isOutput)
            outputs.emplace_back(declarationOf(pin, false), pin.outputDescription);
    }
    const bool isGeneric = jme::isGeneric(definition);
    return {
        definition.name,
        std::string(definition.stage ? nameOf(*definition.stage) : "either"),
        definition.path,
        definition.documentation,
        fmt::format("Definition : {}{} : {}", definition.name, isGeneric ? "<vec3>" : "", definition.path),
        sectionOf("Inputs", inputs) + sectionOf("Outputs", outputs) +
            (isGeneric ? "\ngenType is the type in angle brackets: float (the default), vec2, vec3 or vec4.\n" : "")};
}

Article articleOf(const jme::Part& part) {
    const auto variables = [](std::string_view heading, std::span<const graph::Pin> pins) {
        PinRows rows;
        for (const graph::Pin& pin : pins)
            rows.emplace_back(declarationOf(pin, true), "");
        return sectionOf(heading, rows);
    };
    PinRows parameters;
    for (const Parameter& parameter : part.parameters)
        parameters.emplace_back(fmt::format("{} {}{}", parameter.type, parameter.name,
                                            parameter.defaultValue ? " : " + *parameter.defaultValue : ""),
                                "");
    return {part.name,
            part.isDomain ? "domain" : "middleware",
            part.path,
            part.documentation,
            part.isDomain ? "Domain : " + part.path : fmt::format(R"("middlewares": ["{}"])", part.path),
            variables("Attributes", part.attributes) + variables("Provides", part.provides) +
                variables("Accepts", part.accepts) + variables("Targets", part.targets) +
                sectionOf("Parameters", parameters)};
}

Article articleOf(const jme::PackedLayout& layout) {
    return {layout.name,
            "layout",
            layout.path,
            layout.documentation,
            fmt::format("#import \"{}\"", layout.path),
            "\n" + bitDiagramText(layout)};
}

std::vector<Article> articlesOf(const jme::Catalogue& catalogue) {
    std::vector<Article> articles;
    const auto addEach = [&](const auto& things) {
        for (const auto& thing : things)
            articles.push_back(articleOf(thing));
    };
    addEach(catalogue.parts);
    addEach(catalogue.layouts);
    addEach(catalogue.definitions);
    std::ranges::stable_sort(
        articles, {}, [](const Article& article) { return article.path.substr(0, article.path.rfind('/') + 1); });
    return articles;
}

std::string pageOf(const Article& article) {
    const bool isNode = article.usage.starts_with("Definition");
    std::string text =
        fmt::format("{} ({}{})\n  {}\n", article.name, article.kind, isNode ? " stage" : "", printable(article.usage));
    if (!article.documentation.empty())
        for (const std::string prose = "\n" + article.documentation; const std::string_view line : split(prose, '\n'))
            text += printable(line) + "\n";
    return text + article.details;
}

bool isAbout(const Article& article, const std::string& word) {
    return toLower(article.name + " " + article.path + " " + article.documentation).find(word) != std::string::npos;
}

class NodesCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"nodes", "Browse the library of nodes, domains, middlewares and packed layouts",
                "  shaderbake nodes\n"
                "  shaderbake nodes ColorMix\n"
                "  shaderbake nodes fog -I assets\n"
                "  shaderbake nodes GBuffer.j3pack --glsl"};
    }

    std::vector<Flag> flags() override {
        return {{"NAME", "", "A name or a file to show in full, or a word to search for", &query_},
                {"-I,--include", "FOLDER|JAR", "Also show what is under this asset root", &includes_},
                {"--glsl", "", "Print the GLSL include of a packed layout's file", &wantsGlsl_}};
    }

    ExitStatus run(const Console& console) override {
        Diagnostics diagnostics;
        Workspace workspace(Sources{}, diagnostics);
        const bool isFile = takePathFromQuery();
        Assets assets(workspace.sharedRoots({.includes = {includes_.begin(), includes_.end()}}, diagnostics));
        std::set<std::string> files;
        if (isFile)
            files = {query_};
        else
            for (const AssetRoot* root : assets.roots())
                files.insert(root->files().begin(), root->files().end());
        const std::vector<Article> all =
            articlesOf(jme::catalogueOf(assets, std::vector(files.begin(), files.end()), diagnostics));
        console.err(formatMessages(diagnostics.sorted(), {.colors = console.errTerminal.colors}));
        if (isFile && diagnostics.hasErrors())
            return ExitStatus::InputErrors;

        std::vector<Article> named, found;
        for (const Article& article : all) {
            if (toLower(article.name) == toLower(query_.substr(0, query_.find('<'))) || article.path == query_)
                named.push_back(article);
            else if (isAbout(article, toLower(query_)))
                found.push_back(article);
        }
        if (named.empty() && found.empty())
            throw UsageError(
                std::string(trim(fmt::format("no node matches '{}'. {}", query_, didYouMean(query_, namesOf(all))))));
        std::vector<std::string> pages;
        std::ranges::transform(named, std::back_inserter(pages), pageOf);
        console.out(wantsGlsl_      ? jme::textOfImport(assets, layoutFileAmong(named), diagnostics)
                    : pages.empty() ? tableOf(found)
                                    : join(pages, "\n"));
        return diagnostics.hasErrors() ? ExitStatus::InputErrors : ExitStatus::Success;
    }

private:
    /// A folder on disk becomes a root, and so does a file's folder.
    /// Returns whether the query is now that file's asset path.
    bool takePathFromQuery() {
        std::error_code ignored;
        if (query_.find_first_of("./") == std::string::npos || !fs::exists(query_, ignored))
            return false;
        if (fs::is_directory(query_, ignored)) {
            includes_.push_back(std::exchange(query_, {}));
            return false;
        }
        const fs::path path(query_);
        includes_.insert(includes_.begin(), path.has_parent_path() ? path.parent_path().string() : ".");
        query_ = path.filename().string();
        return true;
    }

    static std::string layoutFileAmong(std::span<const Article> articles) {
        for (const Article& article : articles)
            if (hasExtension(article.path, ".j3pack"))
                return article.path;
        throw UsageError("--glsl needs the name of a packed layout, or its .j3pack file");
    }

    std::string query_;
    std::vector<std::string> includes_;
    bool wantsGlsl_ = false;
};

} // namespace

std::unique_ptr<Command> nodesCommand() {
    return std::make_unique<NodesCommand>();
}

} // namespace shaderbake::cli
