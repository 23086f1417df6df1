#include "project/workspace.h"

#include "base/errors.h"
#include "base/parallel.h"
#include "base/strings.h"
#include "permute/compared_values.h"
#include "project/pins.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

bool matchesAny(const Program& program, std::span<const std::string> patterns) {
    return std::ranges::any_of(patterns, [&](const std::string& pattern) { return program.matches(pattern); });
}

/// So that a broken file which --only or --skip leaves out is not even read. Returns whether any went.
bool dropUnwanted(std::vector<std::string>& files, const Settings& settings) {
    const auto isChosen = [&](const std::string& file) {
        return std::ranges::any_of(settings.programs, [&](std::string_view pattern) {
            return matchesPattern(file, pattern.substr(0, pattern.find_first_of(":@")));
        });
    };
    // Only files of a kind that a pattern names compete: choosing a definition keeps the materials that use it.
    std::set<std::filesystem::path> chosenKinds;
    for (const std::string& file : files)
        if (isChosen(file))
            chosenKinds.insert(std::filesystem::path(file).extension());
    return std::erase_if(files, [&](const std::string& file) {
               const bool isSkipped = std::ranges::any_of(
                   settings.skipped, [&](const std::string& pattern) { return matchesPattern(file, pattern); });
               return isSkipped || (chosenKinds.contains(std::filesystem::path(file).extension()) && !isChosen(file));
           }) > 0;
}

/// A name or pattern that fits nothing is a typing mistake, unless what it would fit failed to load.
void requireFits(const Settings& settings, std::span<Program* const> programs) {
    std::set<std::string> parameters, presets;
    std::vector<std::string> names;
    for (const Program* program : programs) {
        names.push_back(program->name());
        for (const Parameter& parameter : program->parameters)
            parameters.insert(parameter.name);
        for (const Preset& preset : program->presets)
            presets.insert(preset.name);
    }
    if (!settings.preset.empty() && !presets.contains(settings.preset))
        throw UsageError(fmt::format("there is no profile '{}'{}{}", settings.preset,
                                     presets.empty() ? "" : "; there are ",
                                     join(std::vector<std::string>(presets.begin(), presets.end()), ", ")));
    for (const auto& [name, value] : settings.pins) {
        if (parameters.contains(name))
            continue;
        const std::string near = didYouMean(name, std::vector<std::string>(parameters.begin(), parameters.end()));
        throw UsageError(fmt::format("there is no parameter '{}'; {}", name,
                                     near.empty() ? "'shaderbake list' shows the axes" : near));
    }
    if (!settings.programs.empty() && std::ranges::none_of(programs, [&](const Program* program) {
            return matchesAny(*program, settings.programs);
        })) {
        const std::string near = didYouMean(settings.programs[0], names);
        throw UsageError(fmt::format("no program matches '{}'; {}", settings.programs[0],
                                     near.empty() ? "'shaderbake list' gives their names" : near));
    }
}

/// A material seldom uses every technique of a definition from somebody else's jar, so there it is only a warning.
void dropIncomplete(std::vector<Program*>& programs, Diagnostics& diagnostics) {
    for (const Program* program : programs) {
        for (Diagnostic fault : program->faultsIfChosen) {
            if (program->demandingPreset()) {
                fault.severity = Severity::Warning;
                fault.message += fmt::format(", so technique '{}' is left out", program->technique);
            }
            diagnostics.add(std::move(fault));
        }
    }
    std::erase_if(programs, [](const Program* program) { return !program->faultsIfChosen.empty(); });
}

} // namespace

void Workspace::load(const Settings& settings, Purpose purpose, Diagnostics& diagnostics) {
    LoadOptions& options = purpose.load;
    options.engine = settings.engine;
    options.platforms = settings.platforms;
    options.jobs = settings.bake.jobs;
    std::vector<std::function<void()>> drawings;
    for (const Pending& pending : pending_) {
        // A project further down brings its own -I; its other flags have no say.
        Settings own{.includes = settings.includes};
        if (pending.project && pending.project != mainProject_)
            pending.project->applyTo(own, diagnostics);
        std::vector<const AssetRoot*> roots = pending.roots;
        std::ranges::copy(sharedRoots(own, diagnostics), std::back_inserter(roots));

        Pack& pack = members_.emplace_back(Member{Pack(std::move(roots)), pending.root, pending.projectFolder}).pack;
        pack.project = pending.project ? &pending.project->json() : nullptr;
        for (std::size_t index = 0; index < frontEnds_.size(); ++index) {
            std::vector<std::string> files(pending.files[index].begin(), pending.files[index].end());
            if (!pending.isOneWhole && dropUnwanted(files, settings))
                wholeProjects_.erase(pending.project);
            if (files.empty())
                continue;
            frontEnds_[index].load(pack, files, options, diagnostics);
            if (const auto draw = frontEnds_[index].draw; draw && options.wantsDiagrams)
                drawings.emplace_back([draw, &pack, files, &diagnostics] { draw(pack, files, diagnostics); });
        }
        for (const FrontEnd& frontEnd : frontEnds_)
            if (frontEnd.extend)
                frontEnd.extend(pack, diagnostics);
    }
    std::vector<Program*> chosen = configure(settings, diagnostics);
    if (!purpose.picksOneProgram)
        dropIncomplete(chosen, diagnostics);
    parallelFor(chosen.size(), settings.bake.jobs, [&](std::size_t i) {
        if (const Preset* preset = chosen[i]->demandingPreset(); preset && purpose.picksOneProgram)
            pinPreset(*chosen[i], *preset);
        if (purpose.mode && entersGuessedBranches(*chosen[i], settings.permutations.value_or(*purpose.mode)))
            addComparedValues(*chosen[i]);
    });
    programs_.assign(chosen.begin(), chosen.end());
    for (const auto& draw : drawings)
        draw();
}

std::vector<Program*> Workspace::configure(const Settings& settings, Diagnostics& diagnostics) {
    std::vector<Program*> programs;
    const bool isWhole = !diagnostics.hasErrors();
    for (std::size_t index = 0; index < members_.size(); ++index) {
        for (Program& program : members_[index].pack.programs) {
            if (pending_[index].project)
                pending_[index].project->configure(program, diagnostics);
            adoptPresetValues(program);
            if (const Preset* preset = findNamed(program.presets, settings.preset))
                pinPreset(program, *preset);
            for (const auto& [name, value] : settings.pins)
                pinParameter(program, name, value);
            programs.push_back(&program);
        }
    }
    separateNames();
    if (isWhole) {
        for (const ProjectFile* project : wholeProjects_)
            project->reportUnusedNames(diagnostics);
        requireFits(settings, programs);
    }
    std::erase_if(programs, [&](const Program* program) {
        return matchesAny(*program, settings.skipped) ||
               (!settings.programs.empty() && !matchesAny(*program, settings.programs));
    });
    return programs;
}

/// Two packs may use one asset path. Their programs are then named with their packs' folders.
void Workspace::separateNames() {
    std::map<std::string, std::set<std::size_t>> packsOf;
    for (std::size_t index = 0; index < members_.size(); ++index)
        for (const Program& program : members_[index].pack.programs)
            packsOf[program.name()].insert(index);

    std::set<std::string> labels;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        Pack& pack = members_[index].pack;
        std::string label = pending_[index].label;
        while (!labels.insert(label).second)
            label += "_";
        for (Program& program : pack.programs) {
            if (packsOf[program.name()].size() < 2)
                continue;
            auto outline = pack.outlines.extract(program.name());
            program.file.insert(0, label + "/");
            if (outline)
                pack.outlines.emplace(program.name(), std::move(outline.mapped()));
        }
    }
}

std::set<std::filesystem::path> Workspace::filesRead() const {
    std::set<std::filesystem::path> files;
    for (const Member& member : members_)
        files.insert(member.pack.assets.filesRead().begin(), member.pack.assets.filesRead().end());
    for (const auto& entry : projects_)
        files.insert(entry.second.assets().filesRead().begin(), entry.second.assets().filesRead().end());
    return files;
}

} // namespace shaderbake
