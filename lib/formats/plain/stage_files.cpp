#include "formats/plain/stage_files.h"

#include "base/strings.h"
#include "formats/plain/codes.h"

#include <fmt/format.h>

#include <set>

namespace shaderbake::plain {
namespace {

std::string_view withoutGlslSuffix(std::string_view path) {
    constexpr std::string_view suffix = ".glsl";
    return hasExtension(path, suffix) ? path.substr(0, path.size() - suffix.size()) : path;
}

std::string stemOf(std::string_view path) {
    path = withoutGlslSuffix(path);
    const std::size_t dot = path.rfind('.');
    return std::string(
        dot == std::string_view::npos || path.find('/', dot) != std::string_view::npos ? path : path.substr(0, dot));
}

/// The stages that can be in one pipeline. The name tells a pipeline from others that have the same stem.
struct PipelineKind {
    std::string_view name;
    bool (*has)(Stage);
};

constexpr std::array pipelineKinds{
    PipelineKind{"", [](Stage stage) { return stage <= Stage::Fragment; }},
    PipelineKind{"mesh", [](Stage s) { return s == Stage::Task || s == Stage::Mesh || s == Stage::Fragment; }},
    PipelineKind{"compute", [](Stage stage) { return stage == Stage::Compute; }},
    PipelineKind{"rays", glsl::tracesRays},
};

std::vector<ProgramFiles> splitIntoPipelines(const std::string& stem, const std::map<Stage, StageFile>& stages) {
    const bool hasMesh = stages.contains(Stage::Task) || stages.contains(Stage::Mesh);
    std::vector<ProgramFiles> programs;
    for (const PipelineKind& kind : pipelineKinds) {
        ProgramFiles program{stem, programs.empty() ? "" : std::string(kind.name), stages};
        std::erase_if(program.stages, [&](const auto& entry) { return !kind.has(entry.first); });
        // Two kinds have a fragment stage, and it goes with whichever has more.
        const bool isOnlyFragment = program.stages.size() == 1 && program.stages.contains(Stage::Fragment);
        if (!program.stages.empty() && !(isOnlyFragment && (hasMesh || !kind.name.empty())))
            programs.push_back(std::move(program));
    }
    return programs;
}

std::optional<ProgramFiles> readSpeltOut(const Json& entry, Diagnostics& diagnostics) {
    std::string keys = "name";
    for (const Stage stage : glsl::allStages)
        keys.append(" ").append(nameOf(stage));
    entry.allowOnly(keys, diagnostics);
    ProgramFiles program;
    for (const Stage stage : glsl::allStages) {
        if (const Json* file = entry.optional(nameOf(stage), Json::Kind::String, diagnostics)) {
            program.stages[stage] = {normalizeAssetPath(file->text).value_or(file->text), file->span};
            program.name = stemOf(program.stages[stage].path);
        }
    }
    if (const Json* name = entry.optional("name", Json::Kind::String, diagnostics))
        program.name = name->text;
    if (splitIntoPipelines(program.name, program.stages).size() == 1)
        return program;
    diagnostics
        .report(codes::badProgram, entry.span,
                program.stages.empty() ? "this program has no stage" : "these stages cannot be in one pipeline")
        .withHelp(R"(write as in {"name": "blur", "vertex": "screen.vert", "fragment": "blur.frag"})");
    return std::nullopt;
}

} // namespace

std::optional<Stage> stageOfFile(std::string_view path) {
    for (const Stage stage : glsl::allStages)
        if (hasExtension(withoutGlslSuffix(path), extensionOf(stage)))
            return stage;
    return std::nullopt;
}

bool isGenerated(const AssetRoot& tree, std::string_view path) {
    for (std::size_t slash = path.find('/'); slash != std::string_view::npos; slash = path.find('/', slash + 1))
        for (const char* marker : {"goldens.json", "CMakeCache.txt"})
            if (tree.contains(std::string(path.substr(0, slash + 1)) + marker))
                return true;
    return false;
}

std::vector<ProgramFiles> groupByStem(std::span<const std::string> files, const AssetRoot& root) {
    std::map<std::string, std::map<Stage, StageFile>> byStem;
    std::vector<ProgramFiles> programs;
    for (const std::string& file : files) {
        const Stage stage = stageOfFile(file).value();
        // Of a.frag and a.frag.glsl, the second is a program of its own.
        if (!byStem[stemOf(file)].try_emplace(stage, StageFile{file}).second)
            programs.push_back({file, "", {{stage, {file}}}});
    }
    const std::set<std::string_view> wanted(files.begin(), files.end());
    for (auto& [stem, stages] : byStem) {
        for (const Stage stage : glsl::allStages)
            for (const char* suffix : {"", ".glsl"})
                if (const std::string path = fmt::format("{}{}{}", stem, extensionOf(stage), suffix);
                    !stages.contains(stage) && root.contains(path))
                    stages[stage] = {path};
        for (ProgramFiles& program : splitIntoPipelines(stem, stages))
            if (std::ranges::any_of(program.stages,
                                    [&](const auto& entry) { return wanted.contains(entry.second.path); }))
                programs.push_back(std::move(program));
    }
    return programs;
}

std::vector<ProgramFiles> listedPrograms(const Json& list, const AssetRoot& root, Diagnostics& diagnostics) {
    std::vector<ProgramFiles> programs;
    std::set<std::string> matched, names;
    for (const Json& entry : list.items) {
        if (entry.kind == Json::Kind::Object) {
            auto program = readSpeltOut(entry, diagnostics);
            if (program && !names.insert(program->name).second)
                diagnostics
                    .report(codes::badProgram, entry.span,
                            fmt::format("there is a program '{}' already", program->name))
                    .withHelp(R"(give one of them a "name")");
            else if (program)
                programs.push_back(std::move(*program));
            continue;
        }
        if (!entry.expect(Json::Kind::String, diagnostics))
            continue;
        std::string pattern = normalizeAssetPath(entry.text).value_or(entry.text);
        // A star spans folders by itself, so these add nothing but would ask for a folder.
        while (pattern.find("**/") != std::string::npos)
            pattern.replace(pattern.find("**/"), 3, "*");
        bool matchesAny = false;
        for (const std::string& file : root.files()) {
            if (stageOfFile(file) && !isGenerated(root, file) &&
                (matchesPattern(file, pattern) || matchesPattern(stemOf(file), pattern) ||
                 matchesPattern(file, pattern.empty() ? "*" : pattern + "/*"))) {
                matched.insert(file);
                matchesAny = true;
            }
        }
        if (!matchesAny)
            diagnostics.report(codes::badProgram, entry.span, fmt::format("no stage file matches '{}'", entry.text));
    }
    // A program that is spelt out takes the place of the one that its name would give.
    for (ProgramFiles& program : groupByStem(std::vector(matched.begin(), matched.end()), root))
        if (!names.contains(program.name) || !program.technique.empty())
            programs.push_back(std::move(program));
    return programs;
}

} // namespace shaderbake::plain
