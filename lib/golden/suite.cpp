#include "golden/suite.h"

#include "base/errors.h"
#include "base/files.h"
#include "base/parallel.h"
#include "golden/names.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::golden {
namespace {

fs::path tidied(const fs::path& path) {
    const fs::path normal = path.lexically_normal();
    return normal.has_filename() ? normal : normal.parent_path();
}

/// Empty for a pack in an archive.
fs::path homeOf(const Workspace::Member& member) {
    return member.root.empty() || member.projectFolder.empty() ? member.root : member.projectFolder;
}

Suite suiteOf(const Workspace::Member& member, const fs::path& path) {
    if (member.root.empty())
        return {path, fs::path(path).replace_extension(".golden")};
    Suite suite{tidied(homeOf(member)), tidied(homeOf(member) / "golden")};
    if (member.projectFolder.empty())
        for (const AssetRoot* root : std::span(member.pack.assets.roots()).subspan(1))
            if (const fs::path folder = root->onDisk(""); !folder.empty() && isWithin(realPath(folder), realPath(path)))
                suite.siblingRoots.push_back(folder);
    return suite;
}

void addSuites(const std::string& path, const Overrides& overrides, std::vector<Suite>& suites,
               Diagnostics& diagnostics) {
    Diagnostics found;
    Workspace workspace({{path}}, found);
    Settings settings;
    if (workspace.mainProject())
        workspace.mainProject()->applyTo(settings, found);
    overrides(settings);
    workspace.load({.includes = settings.includes}, {}, found);
    if (workspace.members().empty())
        diagnostics.add(found);

    for (const Workspace::Member& member : workspace.members()) {
        Suite fresh = suiteOf(member, path);
        fresh.part.emplace();
        auto suite = std::ranges::find(suites, realPath(fresh.path), [](const Suite& s) { return realPath(s.path); });
        if (suite == suites.end())
            suite = suites.insert(suite, std::move(fresh));
        if (isWithin(realPath(suite->path), realPath(path)))
            suite->part.reset();
        if (suite->part)
            for (const Program& program : member.pack.programs)
                suite->part->insert(program.name());
    }
}

/// Each suite's folder is named by the way to it from the folder that holds them all.
void shareFolder(std::vector<Suite>& suites, const fs::path& goldens) {
    fs::path top = realPath(suites[0].path);
    for (const Suite& suite : suites)
        while (!isWithin(realPath(suite.path), top))
            top = top.parent_path();
    FileNames names;
    for (Suite& suite : suites)
        suite.goldens = goldens / names.take(realPath(suite.path).lexically_relative(top).generic_string());
}

} // namespace

std::vector<Suite> findSuites(std::span<const std::string> paths, const fs::path& goldens, const Overrides& overrides,
                              Diagnostics& diagnostics) {
    std::vector<Suite> suites;
    for (const std::string& path : paths)
        addSuites(path, overrides, suites, diagnostics);
    if (goldens.empty()) {
        // A pack from a stranger must not make us write elsewhere.
        for (const Suite& suite : suites)
            if (platform::isLink(suite.goldens))
                throw UsageError(fmt::format("'{}' is a link; to keep goldens there, say so with --golden",
                                             suite.goldens.generic_string()));
    } else if (suites.size() == 1) {
        suites[0].goldens = goldens;
    } else if (!suites.empty()) {
        shareFolder(suites, goldens);
    }
    return suites;
}

LoadedSuite::LoadedSuite(const Suite& suite, const Overrides& overrides)
    : workspace({{suite.path.string()}}, diagnostics), settings{.includes = suite.siblingRoots},
      home(suite.path.generic_string()) {
    settings.bake.jobs = availableCores();
    if (workspace.mainProject())
        workspace.mainProject()->applyTo(settings, diagnostics);
    const Settings own = settings;
    overrides(settings);
    settings.bake.settle();
    isNarrowed = settings.programs != own.programs || settings.skipped != own.skipped;
    workspace.load(settings, {.load = {.thorough = true}, .mode = PermutationMode::Sample}, diagnostics);

    const fs::path real = realPath(suite.path);
    const std::set<const Program*> chosen(workspace.programs().begin(), workspace.programs().end());
    std::vector<fs::path> nested;
    for (Workspace::Member& member : workspace.members()) {
        if (!member.root.empty() && realPath(homeOf(member)) != real) {
            nested.push_back(realPath(homeOf(member)));
            continue;
        }
        project = project ? project : member.pack.project;
        const std::string label = real.filename().string() + "/";
        for (Program& program : member.pack.programs) {
            // A clash with a nested pack has put the folder's name, which differs between checkouts, before it.
            if (program.where.file && program.file == label + program.where.file->path())
                program.file.erase(0, label.size());
            if (chosen.contains(&program))
                entries.push_back({&program, &member.pack});
        }
    }
    const Diagnostics all = std::exchange(diagnostics, {});
    for (const Diagnostic& diagnostic : all.all()) {
        const std::string& file = diagnostic.location.file;
        if (file.empty() ||
            std::ranges::none_of(nested, [&](auto& folder) { return isWithin(realPath(file), folder); }))
            diagnostics.add(diagnostic);
    }
}

} // namespace shaderbake::golden
