#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/reporter.h"
#include "cli/shared_flags.h"
#include "diagram/figure.h"
#include "diagram/graphviz.h"
#include "driver/session.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

/// Empty if the file's name does not say.
std::string formatOfFile(const fs::path& file) {
    const std::map<std::string, std::string> formats{{".dot", "dot"},         {".gv", "dot"},  {".mmd", "mermaid"},
                                                     {".mermaid", "mermaid"}, {".svg", "svg"}, {".png", "png"},
                                                     {".txt", "text"}};
    const auto found = formats.find(toLower(file.extension().string()));
    return found == formats.end() ? "" : found->second;
}

std::string inFormat(const Diagram& picture, const std::string& format) {
    const std::map<std::string, const std::string*> forms{
        {"text", &picture.text}, {"dot", &picture.dot}, {"mermaid", &picture.mermaid}, {"svg", &picture.svg}};
    if (const auto form = forms.find(format); form != forms.end() && !form->second->empty())
        return *form->second;
    if (isOneOf(format, "svg png") && !picture.dot.empty())
        return diagram::layOut(picture.dot, format);
    std::vector<std::string> offered;
    for (const auto& [name, content] : forms)
        if (!content->empty())
            offered.push_back(name);
    throw UsageError(
        fmt::format("'{}' cannot be shown as {}; it comes as {}", picture.name, format, join(offered, ", ")));
}

const graph::Outline* findOutline(Workspace& workspace, const Program& program) {
    for (const Workspace::Member& member : workspace.members())
        if (const auto found = member.pack.outlines.find(program.name()); found != member.pack.outlines.end())
            return &found->second;
    return nullptr;
}

class GraphCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"graph", "Draw a material's node graph, or a pack's other diagrams",
                "  shaderbake graph Water.j3md -o water.svg\n"
                "  shaderbake graph Water.j3md -D Foam --format mermaid\n"
                "  shaderbake graph MyShaderPack.zip"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        return shared_.with(
            {{"FILE", "", "A material definition, a material, or a pack", &shared_.paths},
             {"-f,--format", "FORMAT",
              "text, dot, mermaid, svg or png (by -o's extension; else dot, text on a terminal)", &format_},
             {"-o,--output", "FILE", "Write here, not to standard output", &output_},
             {"--technique", "NAME", "Which technique (Default, or else the first with nodes)", &technique_},
             {"--signature", "NAME", "Which signature (the first)", &signature_},
             {"--own", "", "Leave out the nodes of the domain and middlewares", &ownOnly_},
             {"--diagram", "NAME", "Which diagram, of those that are not node graphs", &diagram_}},
            {Input, Messages});
    }

    ExitStatus run(const Console& console) override {
        if (shared_.paths.size() != 1)
            throw UsageError("graph needs one FILE");
        if (!format_.empty() && !isOneOf(format_, "text dot mermaid svg png"))
            throw UsageError(fmt::format("--format: '{}' is not one of text, dot, mermaid, svg, png", format_));
        if (format_.empty())
            format_ = formatOfFile(output_);
        if (format_.empty() && fs::path(output_).has_extension())
            throw UsageError(fmt::format(
                "-o: '{}' names no format; end it in .svg, .png, .dot, .mmd or .txt, or give --format", output_));
        const bool toFile = !output_.empty() && output_ != "-";
        if (format_ == "png" && !toFile && console.outTerminal.isTerminal)
            throw UsageError("a PNG needs -o FILE");

        const auto executor = console.makeExecutor();
        driver::Session session(shared_.request(), {*executor},
                                {.load = {.wantsDiagrams = true}, .picksOneProgram = true});
        std::vector<Diagram> others;
        for (const Workspace::Member& member : session.workspace.members())
            std::ranges::copy(member.pack.diagrams, std::back_inserter(others));
        const auto& programs = session.workspace.programs();
        const bool hasNodes = std::ranges::any_of(
            programs, [&](const Program* p) { return p->isBroken() || findOutline(session.workspace, *p); });

        std::string content;
        if (!session.diagnostics.hasErrors())
            content = diagram_.empty() && (hasNodes || others.empty())
                          ? nodeGraph(session, !toFile && console.outTerminal.isTerminal)
                          : otherDiagram(others, console);
        if (Reporter(console).report(session.verdict()) != ExitStatus::Success)
            return ExitStatus::InputErrors;
        if (toFile)
            writeFileIfChanged(output_, content);
        else
            console.out(content);
        return ExitStatus::Success;
    }

private:
    std::string techniqueWithNodes(Workspace& workspace) const {
        std::vector<std::string> names;
        for (const Program* program : workspace.programs())
            if (program->isBroken() || findOutline(workspace, *program))
                names.push_back(program->technique);
        return !technique_.empty() || names.empty() || std::ranges::count(names, "Default") > 0 ? technique_ : names[0];
    }

    std::string nodeGraph(driver::Session& session, bool isForTerminal) const {
        const Program* program = session.chooseProgram(techniqueWithNodes(session.workspace), signature_);
        if (!program)
            return {};
        const graph::Outline* outline = findOutline(session.workspace, *program);
        if (!outline)
            throw UsageError(fmt::format(
                "{} is written in GLSL and has no nodes to draw; 'shaderbake list' shows its axes", program->name()));
        const bool isPinned =
            !session.settings.pins.empty() || !session.settings.preset.empty() || program->demandingPreset();
        diagram::Figure figure =
            diagram::figureOf(*outline, *program, isPinned ? std::optional(settingOf({}, *program)) : std::nullopt);
        if (ownOnly_)
            figure = ownPart(figure);
        return inFormat({figure.title, program->file, toText(figure), toDot(figure), toMermaid(figure)},
                        !format_.empty() ? format_
                        : isForTerminal  ? "text"
                                         : "dot");
    }

    std::string otherDiagram(std::vector<Diagram> diagrams, const Console& console) const {
        const std::vector<std::string> names = namesOf(diagrams);
        if (!diagram_.empty())
            std::erase_if(diagrams, [&](const Diagram& d) { return d.name != diagram_ && d.file != diagram_; });
        if (diagrams.empty())
            throw UsageError(fmt::format("there is no diagram '{}'; {}", diagram_,
                                         names.empty() ? "this has none" : "there are " + join(names, ", ")));
        if (format_.empty() || format_ == "text") {
            std::vector<std::string> texts;
            texts.reserve(diagrams.size());
            for (const Diagram& each : diagrams)
                texts.push_back(each.text.ends_with('\n') ? each.text : each.text + "\n");
            return join(texts, "\n");
        }
        if (diagrams.size() > 1)
            console.err(printable(fmt::format("shaderbake: showing '{}'; --diagram chooses among {}", diagrams[0].name,
                                              join(namesOf(diagrams), ", "))) +
                        "\n");
        return inFormat(diagrams[0], format_);
    }

    SharedFlags shared_;
    std::string format_, output_, technique_, signature_, diagram_;
    bool ownOnly_ = false;
};

} // namespace

std::unique_ptr<Command> graphCommand() {
    return std::make_unique<GraphCommand>();
}

} // namespace shaderbake::cli
