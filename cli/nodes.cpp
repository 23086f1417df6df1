#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/session.h"
#include "formats/jme/jme.h"

#include <fmt/core.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

std::string_view stageOf(const graph::Definition& definition) {
    return definition.stage ? nameOf(*definition.stage) : "either";
}

std::string firstSentence(const std::string& documentation) {
    std::string text = documentation.substr(0, documentation.find("\n\n"));
    std::ranges::replace(text, '\n', ' ');
    return text.substr(0, std::min(text.find(". "), text.size() - 1) + 1);
}

std::string tableOf(std::span<const graph::Definition> definitions) {
    std::size_t width = 0;
    for (const graph::Definition& definition : definitions)
        width = std::max(width, definition.name.size());
    std::string text, folder = "/";
    for (const graph::Definition& definition : definitions) {
        if (const std::string own = definition.path.substr(0, definition.path.rfind('/') + 1); own != folder)
            text += fmt::format("{}{}\n", text.empty() ? "" : "\n", printable(folder = own));
        text += printable(fmt::format("  {:{}}  {:8}  {}", definition.name, width, stageOf(definition),
                                      firstSentence(definition.documentation))) +
                "\n";
    }
    return text;
}

std::string pinTable(const graph::Definition& definition, bool outputs) {
    std::vector<std::pair<std::string, std::string>> rows;
    std::size_t width = 0;
    for (const graph::Pin& pin : definition.pins) {
        if (!(outputs ? pin.isOutput : pin.isInput))
            continue;
        std::string declaration =
            fmt::format("{} {}{}", pin.type, pin.name, pin.arraySize.empty() ? "" : "[" + pin.arraySize + "]");
        if (!outputs && !pin.defaultValue.empty())
            declaration.append(" = ").append(pin.defaultValue.text());
        width = std::max(width, declaration.size());
        rows.emplace_back(std::move(declaration), outputs ? pin.outputDescription : pin.inputDescription);
    }
    std::string text = rows.empty() ? "" : outputs ? "\nOutputs\n" : "\nInputs\n";
    for (const auto& [declaration, description] : rows)
        text += printable(fmt::format("  {:{}}  {}", declaration, description.empty() ? 0 : width, description)) + "\n";
    return text;
}

std::string pageOf(const graph::Definition& definition) {
    std::string text = fmt::format("{} ({} stage)\n  Definition : {} : {}\n\n", definition.name, stageOf(definition),
                                   definition.name, printable(definition.path));
    for (const std::string_view line : split(definition.documentation, '\n'))
        text += printable(line) + "\n";
    return text + pinTable(definition, false) + pinTable(definition, true);
}

bool isAbout(const graph::Definition& definition, const std::string& word) {
    return toLower(definition.name + " " + definition.path + " " + definition.documentation).find(word) !=
           std::string::npos;
}

class NodesCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"nodes", "Browse the node library and its documentation",
                "  shaderbake nodes\n"
                "  shaderbake nodes ColorMix\n"
                "  shaderbake nodes fog -I assets"};
    }

    std::vector<Flag> flags() override {
        return {{"NAME", "", "A definition to show in full, or a word to search for", &query_},
                {"-I,--include", "FOLDER|JAR", "Also show the definitions under this asset root", &includes_}};
    }

    ExitStatus run(const Console& console) override {
        Diagnostics diagnostics;
        std::vector<graph::Definition> found;
        Workspace workspace({}, diagnostics);
        if (std::error_code ignored;
            query_.find_first_of("./") != std::string::npos && fs::is_directory(query_, ignored))
            includes_.push_back(std::exchange(query_, {}));
        Assets assets(workspace.sharedRoots({.includes = {includes_.begin(), includes_.end()}}, diagnostics));
        std::set<std::string> files;
        for (const AssetRoot* root : assets.roots())
            std::ranges::copy_if(root->files(), std::inserter(files, files.end()),
                                 [](const std::string& file) { return file.ends_with(".j3sn"); });
        const std::vector<graph::Definition> all =
            jme::describeNodes(assets, std::vector(files.begin(), files.end()), diagnostics);
        console.err(formatMessages(diagnostics.sorted(), {.colors = console.errTerminal.colors}));

        std::vector<std::string> pages;
        for (const graph::Definition& definition : all) {
            if (toLower(definition.name) == toLower(query_))
                pages.push_back(pageOf(definition));
            else if (isAbout(definition, toLower(query_)))
                found.push_back(definition);
        }
        if (pages.empty() && found.empty())
            throw UsageError(
                std::string(trim(fmt::format("no node matches '{}'. {}", query_, didYouMean(query_, namesOf(all))))));
        console.out(pages.empty() ? tableOf(found) : join(pages, "\n"));
        return diagnostics.hasErrors() ? ExitStatus::InputErrors : ExitStatus::Success;
    }

private:
    std::string query_;
    std::vector<std::string> includes_;
};

} // namespace

std::unique_ptr<Command> nodesCommand() {
    return std::make_unique<NodesCommand>();
}

} // namespace shaderbake::cli
