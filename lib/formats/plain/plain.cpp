#include "formats/plain/plain.h"

#include "base/strings.h"
#include "formats/plain/axes.h"
#include "formats/plain/codes.h"
#include "formats/plain/dialect.h"
#include "formats/plain/includes.h"
#include "formats/plain/stage_files.h"

#include <fmt/format.h>

namespace shaderbake::plain {
namespace {

constexpr std::string_view projectName = "shaderbake.json", listKey = "shaders";

bool listsShaders(const AssetRoot& tree, const std::string& file) {
    const SourceFile source(file, file, peekText(tree, file));
    Diagnostics reportedElsewhere;
    const auto json = parseJson(source, reportedElsewhere);
    return json && json->find(listKey);
}

std::optional<Claim> claim(const AssetRoot& tree, const std::string& file) {
    if (file.substr(file.rfind('/') + 1) == projectName && listsShaders(tree, file))
        return Claim{};
    return stageOfFile(file) && !isGenerated(tree, file) ? std::optional(Claim{.isLoose = true}) : std::nullopt;
}

class ProgramLoader {
public:
    ProgramLoader(Pack& pack, const LoadOptions& options)
        : assets_(pack.assets), includer_(pack.assets), given_(givenValues(pack.project, options)) {}

    Program load(const ProgramFiles& files) {
        Program program{.file = files.name, .technique = files.technique};
        Diagnostics faults;
        for (const Stage stage : glsl::allStages)
            if (const auto file = files.stages.find(stage); file != files.stages.end())
                addStage(program, stage, file->second, faults);
        if (!faults.hasErrors())
            readSource(program, faults);
        if (faults.hasErrors())
            program.stages.clear();
        program.faultsIfChosen.assign(faults.all().begin(), faults.all().end());
        return program;
    }

private:
    void addStage(Program& program, Stage stage, const StageFile& file, Diagnostics& faults) {
        const SourceFile* source = assets_.load(file.path, file.reference, faults);
        if (!source)
            return;
        program.where = program.where.file ? program.where : Span{source};
        program.stageFiles[stage] = file.path;
        const MappedText own(*source);
        Diagnostics reportedLater;
        if (const std::string_view language = foreignLanguageOf({own, reportedLater}); !language.empty())
            faults.report(codes::notGlsl, Span{source},
                          fmt::format("this is {}, which is not read: shaderbake takes GLSL", language));
        else if (auto text = includer_.expand(*source, faults))
            program.stages.push_back({.stage = stage, .text = std::move(*text), .where = {source}});
    }

    void readSource(Program& program, Diagnostics& faults) {
        std::vector<glsl::Script> scripts;
        std::vector<std::optional<glsl::Version>> versions;
        std::optional<glsl::Version> latest;
        for (const StageSource& stage : program.stages) {
            const auto version = versions.emplace_back(versionOf(scripts.emplace_back(stage.text, faults), faults));
            latest = version && (!latest || version->number > latest->number) ? version : latest;
        }
        program.dialect = dialectOf(program.stages, scripts, latest.value_or(glsl::Version{}));
        // Engines that put their own #version first have a current one.
        if (!latest)
            program.dialect.version = program.dialect.isVulkan ? glsl::Version{450} : glsl::Version{330};
        const MappedText prologue = addAxes(program, scripts, given_, faults);
        scripts.clear();
        for (std::size_t i = 0; i < program.stages.size(); ++i)
            addPrologue(program.stages[i], prologue, versions[i].value_or(program.dialect.version), program);
    }

    /// It goes after a #version on the first line, which must stay there.
    static void addPrologue(StageSource& stage, MappedText prologue, glsl::Version own, const Program& program) {
        MappedText& text = stage.text;
        if (const std::string_view macro = macroOfStage(stage.stage);
            program.dialect.isVulkan && text.text().find(macro) != std::string_view::npos)
            prologue.append(fmt::format("#define {} 1\n", macro), stage.where);
        if (own != program.dialect.version && text.text().find("__VERSION__") != std::string_view::npos)
            prologue.append(fmt::format("#undef __VERSION__\n#define __VERSION__ {}\n", own.number), program.where);
        if (prologue.empty())
            return;
        const std::size_t split = text.text().starts_with("#version") ? text.text().find('\n') + 1 : 0;
        MappedText whole;
        whole.append(text, text.text().substr(0, split));
        whole.append(prologue);
        whole.append(text, text.text().substr(split));
        text = std::move(whole);
    }

    Assets& assets_;
    Includer includer_;
    GivenValues given_;
};

/// With the project file among `files`, all that it lists. Each other file means the programs that hold it.
std::vector<ProgramFiles> findPrograms(const Pack& pack, std::span<const std::string> files, Diagnostics& diagnostics) {
    const AssetRoot& root = *pack.assets.roots()[0];
    std::vector<std::string> named(files.begin(), files.end());
    const bool takesAll = std::erase(named, projectName) > 0;
    const Json* list = pack.project && root.contains(std::string(projectName))
                           ? pack.project->optional(listKey, Json::Kind::Array, diagnostics)
                           : nullptr;
    std::vector<ProgramFiles> programs = list ? listedPrograms(*list, root, diagnostics) : std::vector<ProgramFiles>();
    const auto holds = [](const ProgramFiles& program, const std::string& file) {
        return std::ranges::any_of(program.stages, [&](const auto& entry) { return entry.second.path == file; });
    };
    std::erase_if(programs, [&](const ProgramFiles& program) {
        return !takesAll && std::ranges::none_of(named, [&](const std::string& file) { return holds(program, file); });
    });
    std::erase_if(named, [&](const std::string& file) {
        return std::ranges::any_of(programs, [&](const ProgramFiles& program) { return holds(program, file); });
    });
    std::ranges::move(groupByStem(named, root), std::back_inserter(programs));
    std::ranges::sort(programs, {},
                      [](const ProgramFiles& program) { return std::tie(program.name, program.technique); });
    return programs;
}

void load(Pack& pack, std::span<const std::string> files, const LoadOptions& options, Diagnostics& diagnostics) {
    ProgramLoader loader(pack, options);
    for (const ProgramFiles& program : findPrograms(pack, files, diagnostics))
        pack.programs.push_back(loader.load(program));
}

} // namespace

FrontEnd frontEnd() {
    return {"GLSL stage files such as .vert, .frag and .comp", claim, load, codes::all};
}

} // namespace shaderbake::plain
