#include "cli/session.h"

#include "bake/version.h"
#include "base/errors.h"
#include "base/parallel.h"
#include "base/strings.h"
#include "project/codes.h"
#include "project/pins.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

std::string progressBar(std::size_t done, std::size_t total, unsigned columns) {
    const std::string count = fmt::format(" {}/{} stages", done, total);
    const std::size_t width = std::min<std::size_t>(40, columns > count.size() + 12 ? columns - count.size() - 12 : 0);
    const std::size_t filled = width * done / total;
    return fmt::format("\r\x1b[KBaking [{}{}]{}", std::string(filled, '='), std::string(width - filled, ' '), count);
}

/// Keeps the programs whose `field` is `wanted`, or with nothing wanted, `usual` or else the first.
void narrow(std::vector<Program*>& programs, std::string Program::*field, std::string wanted, std::string_view what,
            std::string_view usual) {
    std::vector<std::string> choices;
    for (const Program* program : programs)
        if (std::ranges::count(choices, program->*field) == 0)
            choices.push_back(program->*field);
    if (wanted.empty())
        wanted = std::ranges::count(choices, usual) > 0 ? std::string(usual) : choices[0];
    if (std::ranges::count(choices, wanted) == 0)
        throw UsageError(fmt::format("there is no {} '{}'{}", what, wanted,
                                     choices[0].empty() ? "" : "; there are " + join(choices, ", ")));
    std::erase_if(programs, [&](const Program* program) { return program->*field != wanted; });
}

void reportNothingSelected(std::span<Program* const> programs, Diagnostics& diagnostics) {
    const auto report = [&](const std::string& why) -> Diagnostic& {
        return diagnostics.report(codes::nothingToDo, Location{}, "nothing to do: " + why);
    };
    if (programs.empty())
        report("these files give no program");
    else if (programs[0]->bakesDefaultsOnly)
        report("these programs are switched off").withHelp("switch them on with -D or --profile");
    else
        report("no material uses these programs").withHelp("--permutations used takes what .j3m files ask for");
}

} // namespace

Session::Session(const SharedFlags& flags, const Console& console, LoadOptions options)
    : workspace(flags.paths.empty() ? std::vector<std::string>{"."} : flags.paths, diagnostics), flags_(flags),
      console_(console) {
    settings.bake.jobs = availableCores();
    settings.bake.workerCommand = console.workerCommand;
    if (workspace.mainProject())
        workspace.mainProject()->applyTo(settings, diagnostics);
    flags.applyTo(settings);
    workspace.load(settings, std::move(options), diagnostics);
}

std::vector<Selection> Session::select(PermutationMode usual) {
    const std::vector<Program*>& programs = workspace.programs();
    std::vector<Selection> selections(programs.size());
    std::vector<Diagnostics> found(programs.size());
    parallelFor(programs.size(), settings.bake.jobs, [&](std::size_t i) {
        selections[i] =
            selectPermutations(*programs[i], {settings.permutations.value_or(usual), settings.budget}, found[i]);
    });
    for (const Diagnostics& some : found)
        diagnostics.add(some);
    std::erase_if(selections, [](const Selection& selection) { return selection.settings.empty(); });

    const bool checkedFiles =
        usual == PermutationMode::ForCheck && programs.empty() &&
        std::ranges::any_of(workspace.members(), [](const auto& member) { return member.pack.otherFiles > 0; });
    if (selections.empty() && !checkedFiles && !diagnostics.hasErrors())
        reportNothingSelected(programs, diagnostics);
    return selections;
}

BakeObserver Session::observer(bool explains) {
    BakeObserver observer;
    if (explains)
        observer.explain = [this](const std::string& line) {
            clearProgress();
            console_.err(printable(line) + "\n");
        };
    if (console_.errTerminal.redraws)
        observer.progress = [this](std::size_t done, std::size_t total) {
            if (const auto now = std::chrono::steady_clock::now(); now - lastDrawn_ > std::chrono::milliseconds(80)) {
                console_.err(progressBar(done, total, console_.errTerminal.columns));
                lastDrawn_ = now;
                showsProgress_ = true;
            }
        };
    return observer;
}

void Session::clearProgress() {
    if (std::exchange(showsProgress_, false))
        console_.err("\r\x1b[K");
}

Program* Session::chooseProgram(const std::string& technique, const std::string& signature) {
    std::vector<Program*> programs = workspace.programs();
    if (programs.empty() && !diagnostics.hasErrors())
        diagnostics.report(codes::nothingToDo, Location{}, "nothing to do: this gives no program");
    if (diagnostics.hasErrors())
        return nullptr;
    if (std::ranges::any_of(programs, [&](const Program* program) { return program->file != programs[0]->file; }))
        throw UsageError(fmt::format("this holds {}; name one file, or choose with --only, as in --only {}",
                                     countOf(programs.size(), "program"), shellWord(programs[0]->name())));
    narrow(programs, &Program::technique, technique, "technique", "Default");
    narrow(programs, &Program::signature, signature, "signature", "");
    for (const Diagnostic& fault : programs[0]->missingFiles)
        diagnostics.add(fault);
    if (diagnostics.hasErrors())
        return nullptr;
    // Only a .j3m that is named by itself gives a dependency, and then its values are what is meant.
    if (programs[0]->isDependency)
        pinPreset(*programs[0], programs[0]->presets.front());
    return programs[0];
}

std::vector<Diagnostic> Session::findings() const {
    std::vector<Diagnostic> all = diagnostics.sorted();
    std::erase_if(all, [&](const Diagnostic& d) { return settings.disabledCodes.contains(std::string(d.code->name)); });
    for (Diagnostic& diagnostic : all) {
        // A warning is seen without compiling, or matters too little to be worth a command.
        diagnostic.reproduce =
            diagnostic.setting.empty() || diagnostic.severity != Severity::Error
                ? ""
                : std::string(trim(fmt::format("shaderbake check{} --only {} --permutations default {}",
                                               flags_.spellForReproducing(), shellWord(diagnostic.program),
                                               diagnostic.reproduce)));
        if (settings.warningsAreErrors && diagnostic.severity == Severity::Warning)
            diagnostic.severity = Severity::Error;
    }
    return all;
}

bool Session::report(std::span<const Diagnostic> findings, bool asResult) {
    clearProgress();
    stdoutIsTaken_ = asResult && isDocument(settings.messageFormat);
    if (stdoutIsTaken_ || !findings.empty())
        (stdoutIsTaken_ ? console_.out : console_.err)(
            formatMessages(findings, {settings.messageFormat, console_.errTerminal.colors, version()}));
    errors_ = static_cast<std::size_t>(std::ranges::count(findings, Severity::Error, &Diagnostic::severity));
    warnings_ = static_cast<std::size_t>(std::ranges::count(findings, Severity::Warning, &Diagnostic::severity));
    return errors_ == 0;
}

void Session::summarize(const std::string& text) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started_;
    std::vector<std::string> counts;
    if (errors_ > 0)
        counts.push_back(countOf(errors_, "error"));
    if (warnings_ > 0)
        counts.push_back(countOf(warnings_, "warning"));
    (stdoutIsTaken_ ? console_.err : console_.out)(fmt::format(
        "{}{}{} ({:.2f} s)\n", printable(text), counts.empty() ? "" : "; ", join(counts, ", "), elapsed.count()));
}

fs::path cacheDirectory(const std::string& given) {
    if (!given.empty())
        return given;
    Settings settings;
    if (std::error_code ignored; fs::is_regular_file(projectFileName, ignored)) {
        // Its faults are for a build to report.
        Diagnostics faults;
        const auto root = openFolder(".");
        ProjectFile(*root, ".", faults).applyTo(settings, faults);
    }
    return settings.output;
}

void announce(const Console& console, std::string_view kind, std::string_view text) {
    console.err(fmt::format("shaderbake: {}: {}\n", kind, printable(text)));
}

std::string countSelected(std::span<const Selection> selections) {
    std::size_t permutations = 0;
    for (const Selection& selection : selections)
        permutations += selection.settings.size();
    return fmt::format("{}, {}", countOf(selections.size(), "program"), countOf(permutations, "permutation"));
}

} // namespace shaderbake::cli
