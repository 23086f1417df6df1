#include "project/workspace.h"

#include "base/parallel.h"
#include "base/strings.h"
#include "permute/compared_values.h"
#include "project/choice.h"
#include "project/class_path.h"
#include "project/pins.h"

#include <algorithm>

namespace shaderbake {
namespace {

std::vector<Pack*> packsOf(std::deque<Workspace::Member>& members) {
    std::vector<Pack*> packs;
    packs.reserve(members.size());
    for (Workspace::Member& member : members)
        packs.push_back(&member.pack);
    return packs;
}

} // namespace

void Workspace::load(const Settings& settings, Purpose purpose, Diagnostics& diagnostics) {
    LoadOptions& options = purpose.load;
    options.engine = settings.engine;
    options.platforms = settings.platforms;
    options.jobs = settings.bake.jobs;
    options.pins = settings.pins;
    if (purpose.readsUsage && !settings.usageLogs.empty()) {
        for (const fs::path& path : settings.usageLogs)
            usageLogs_.emplace_back(path, diagnostics);
        addLoggedFiles(sharedRoots(settings, diagnostics), diagnostics);
    }
    for (const EmptyPath& empty : emptyPaths_)
        reportNoPack(empty, diagnostics);
    reportTemplates(diagnostics);

    std::vector<std::function<void()>> drawings;
    for (const Pending& pending : pending_)
        std::ranges::move(loadPack(pending, settings, options, diagnostics), std::back_inserter(drawings));
    silenceEngineFiles(diagnostics);
    mergeSharedPrograms(packsOf(members_));
    applyUsage(diagnostics);

    std::vector<Program*> chosen = configure(settings, purpose, diagnostics);
    parallelFor(chosen.size(), settings.bake.jobs, [&](std::size_t i) {
        if (const Preset* preset = chosen[i]->demandingPreset(); preset && purpose.picksOneProgram)
            pinPreset(*chosen[i], *preset);
        if (purpose.mode && !chosen[i]->isBroken() &&
            entersGuessedBranches(*chosen[i], settings.permutations.value_or(*purpose.mode)))
            addComparedValues(*chosen[i]);
    });
    programs_.assign(chosen.begin(), chosen.end());
    for (const auto& draw : drawings)
        draw();
}

std::vector<std::function<void()>> Workspace::loadPack(const Pending& pending, const Settings& settings,
                                                       const LoadOptions& options, Diagnostics& diagnostics) {
    // A project further down brings its own -I; its other flags have no say.
    Settings own{.includes = settings.includes};
    if (pending.project && pending.project != mainProject_)
        pending.project->applyTo(own, diagnostics);
    std::vector<const AssetRoot*> roots = pending.roots;
    const std::vector<const AssetRoot*> shared = sharedRoots(own, diagnostics);
    std::ranges::copy(shared, std::back_inserter(roots));

    Pack& pack = members_.emplace_back(Member{Pack(std::move(roots)), pending.root, pending.projectFolder}).pack;
    pack.project = pending.project ? &pending.project->json() : nullptr;
    pack.resourceRoots = pending.resourceRoots;
    std::ranges::copy_if(pending.roots, std::back_inserter(pack.guessedRoots), [&](const AssetRoot* root) {
        return std::ranges::count(shared, root) + std::ranges::count(pending.resourceRoots, root) == 0;
    });
    std::vector<std::function<void()>> drawings;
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
    for (Program& program : pack.programs)
        if (pending.loggedFiles.contains(program.file) && program.where.file)
            program.selection.demand = SelectionPolicy::Demand::Presets;
    return drawings;
}

bool Workspace::isEngineFile(std::string_view display) const {
    return std::ranges::any_of(enginePrefixes_, [&](const std::string& prefix) { return display.starts_with(prefix); });
}

void Workspace::silenceEngineFiles(Diagnostics& diagnostics) {
    for (std::size_t index = 0; index < members_.size(); ++index)
        for (const AssetRoot* root :
             std::span(members_[index].pack.assets.roots()).subspan(pending_[index].roots.size()))
            if (std::error_code ignored; !fs::is_directory(root->onDisk("."), ignored))
                enginePrefixes_.insert(root->display(""));
    for (const Pending& pending : pending_)
        std::erase_if(enginePrefixes_,
                      [&](const std::string& p) { return pending.roots[0]->display("").starts_with(p); });

    const auto isSilent = [&](const Diagnostic& diagnostic) {
        return diagnostic.severity != Severity::Error && isEngineFile(diagnostic.location.file);
    };
    for (Member& member : members_) {
        for (Program& program : member.pack.programs) {
            std::erase_if(program.faultsIfChosen, isSilent);
            std::erase_if(program.hazards, [&](const Hazard& hazard) { return isSilent(hazard.diagnostic); });
        }
        for (LibraryItem& item : member.pack.library)
            std::erase_if(item.outline.faultsIfChosen, isSilent);
    }
    const Diagnostics all = std::exchange(diagnostics, {});
    for (const Diagnostic& diagnostic : all.all())
        if (!isSilent(diagnostic))
            diagnostics.add(diagnostic);
}

void Workspace::applyUsage(Diagnostics& diagnostics) {
    if (usageLogs_.empty())
        return;
    std::vector<UsageLog::Candidate> candidates;
    for (std::size_t index = 0; index < members_.size(); ++index)
        for (Program& program : members_[index].pack.programs)
            candidates.push_back({&program, pending_[index].label});
    const auto exists = [&](const std::string& file) {
        return std::ranges::any_of(members_, [&](const Member& member) { return member.pack.assets.exists(file); });
    };
    for (const UsageLog& log : usageLogs_)
        log.applyTo(candidates, exists, diagnostics);
    // The techniques of somebody else's definition that the game never drew with.
    for (Member& member : members_)
        std::erase_if(member.pack.programs, [](const Program& program) {
            return program.selection.demand == SelectionPolicy::Demand::Presets && program.presets.empty();
        });
}

std::vector<Program*> Workspace::configure(const Settings& settings, const Purpose& purpose, Diagnostics& diagnostics) {
    std::vector<Program*> programs;
    const bool hadErrors = diagnostics.hasErrors();
    for (std::size_t index = 0; index < members_.size(); ++index) {
        for (Program& program : members_[index].pack.programs) {
            if (pending_[index].project)
                pending_[index].project->configure(program, diagnostics);
            adoptPresetValues(program);
            if (const Preset* preset = findNamed(program.presets, settings.preset))
                pinPreset(program, *preset);
            pinAll(program, settings.pins);
            programs.push_back(&program);
        }
    }
    separateNames();
    std::vector<Program*> chosen = programs;
    std::erase_if(chosen, [&](const Program* program) { return !isChosen(*program, settings); });

    // A name that fits nothing is a typing mistake, unless what it would fit failed to load.
    const auto failedToLoad = [](const Program* program) { return program->isBroken() && !program->demandingPreset(); };
    if (!hadErrors && std::ranges::none_of(programs, failedToLoad))
        for (const ProjectFile* project : wholeProjects_)
            project->reportUnusedNames(diagnostics);
    if (!hadErrors && std::ranges::none_of(chosen, failedToLoad))
        requireFits(settings, programs, packsOf(members_));

    unusedLibrary_ = chooseUnusedLibrary(packsOf(members_), chosen, settings, diagnostics);
    // Where one is to be picked, that is by its technique and signature, which a file that did not load lacks.
    std::erase_if(chosen, [&](const Program* program) {
        if (purpose.picksOneProgram && !(program->isBroken() && program->technique.empty()))
            return false;
        reportChosenFaults(*program, diagnostics);
        return program->isBroken();
    });
    return chosen;
}

/// Two packs may use one asset path. Their programs are then named with their packs' folders.
void Workspace::separateNames() {
    std::map<std::string, std::set<std::size_t>> owners;
    for (std::size_t index = 0; index < members_.size(); ++index)
        for (const Program& program : members_[index].pack.programs)
            owners[program.name()].insert(index);

    std::set<std::string> labels;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        Pack& pack = members_[index].pack;
        std::string label = pending_[index].label;
        while (!labels.insert(label).second)
            label += "_";
        for (Program& program : pack.programs) {
            if (owners[program.name()].size() < 2)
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
    for (const UsageLog& log : usageLogs_)
        files.insert(log.path());
    return files;
}

} // namespace shaderbake
