#include "driver/session.h"

#include "base/errors.h"
#include "base/parallel.h"
#include "base/strings.h"
#include "driver/options.h"
#include "driver/results.h"
#include "project/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::driver {
namespace {

std::vector<std::string> pathsOf(const api::Request& request) {
    return request.paths.empty() && request.files.empty() ? std::vector<std::string>{"."} : request.paths;
}

/// Keeps the programs whose `field` is `wanted`, or with nothing wanted, `usual` or else the first.
void narrow(std::vector<const Program*>& programs, std::string Program::*field, std::string wanted,
            std::string_view what, std::string_view usual) {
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

void reportNothingSelected(std::span<const Program* const> programs, Diagnostics& diagnostics) {
    const auto report = [&](const std::string& why) -> Diagnostic& {
        return diagnostics.report(codes::nothingToDo, Location{}, "nothing to do: " + why);
    };
    if (programs.empty())
        report("these files give no program");
    else if (programs[0]->selection.isOptional)
        report("these programs are switched off").withHelp("switch them on with -D or --profile");
    else
        report("no material uses these programs")
            .withHelp("--permutations used takes what .j3m files and --usage logs ask for");
}

} // namespace

Session::Session(const api::Request& request, const Context& context, const Purpose& purpose)
    : workspace({pathsOf(request), request.files, request.unsavedFiles}, diagnostics), paths_(pathsOf(request)),
      observer_(context.observer) {
    settings.bake.jobs = availableCores();
    settings.bake.executor = &context.executor;
    settings.bake.cancellation = Cancellation(observer_.isCancelled);
    if (workspace.mainProject())
        workspace.mainProject()->applyTo(settings, diagnostics);
    applyOptions(request.options, settings);
    if (request.files.empty() && request.unsavedFiles.empty())
        checkCommand_ = "shaderbake check" + spellForReproducing(request);
    settings.bake.cancellation.throwIfRequested();
    workspace.load(settings, purpose, diagnostics);
    settings.bake.cancellation.throwIfRequested();
}

std::vector<Selection> Session::select(PermutationMode usualMode) {
    const std::vector<const Program*>& programs = workspace.programs();
    const SelectionRequest request{settings.permutations.value_or(usualMode), settings.budget};
    std::vector<Selection> selections(programs.size());
    std::vector<Diagnostics> found(programs.size());
    parallelFor(programs.size(), settings.bake.jobs, [&](std::size_t i) {
        settings.bake.cancellation.throwIfRequested();
        selections[i] = selectPermutations(*programs[i], request, found[i]);
    });
    for (const Diagnostics& some : found)
        diagnostics.add(some);
    std::erase_if(selections, [](const Selection& selection) { return selection.settings.empty(); });

    const bool checkedFiles =
        usualMode == PermutationMode::ForCheck && programs.empty() &&
        std::ranges::any_of(workspace.members(), [](const auto& member) { return member.pack.otherFiles > 0; });
    if (selections.empty() && !checkedFiles && !diagnostics.hasErrors())
        reportNothingSelected(programs, diagnostics);
    return selections;
}

const Program* Session::chooseProgram(const std::string& technique, const std::string& signature) {
    std::vector<const Program*> programs = workspace.programs();
    if (programs.empty() && !diagnostics.hasErrors())
        diagnostics.report(codes::nothingToDo, Location{}, "nothing to do: this gives no program");
    if (diagnostics.hasErrors())
        return nullptr;
    if (std::ranges::any_of(programs, [&](const Program* program) { return program->file != programs[0]->file; }))
        throw UsageError(fmt::format("this holds {}; name one file, or choose with --only, as in --only {}",
                                     countOf(programs.size(), "program"), shellWord(programs[0]->name())));
    narrow(programs, &Program::technique, technique, "technique", "Default");
    narrow(programs, &Program::signature, signature, "signature", "");
    for (const Diagnostic& fault : programs[0]->faultsIfChosen)
        diagnostics.add(fault);
    return diagnostics.hasErrors() ? nullptr : programs[0];
}

std::vector<Diagnostic> Session::findings() const {
    std::vector<Diagnostic> all = diagnostics.sorted();
    std::erase_if(all, [&](const Diagnostic& d) { return settings.disabledCodes.contains(std::string(d.code->name)); });
    for (Diagnostic& diagnostic : all) {
        // A warning is seen without compiling, or matters too little to be worth a command.
        const bool getsCommand =
            !checkCommand_.empty() && !diagnostic.setting.empty() && diagnostic.severity == Severity::Error;
        diagnostic.reproduce =
            getsCommand ? std::string(trim(fmt::format("{} --only {} --permutations default {}", checkCommand_,
                                                       shellWord(diagnostic.program), diagnostic.reproduce)))
                        : "";
        if (settings.warningsAreErrors && diagnostic.severity == Severity::Warning)
            diagnostic.severity = Severity::Error;
    }
    std::ranges::stable_sort(all, {},
                             [](const Diagnostic& d) { return std::pair(d.severity == Severity::Note, d.likelihood); });
    return all;
}

bool Session::conclude(std::span<const Diagnostic> findings, api::Result& result) const {
    const bool passed = std::ranges::count(findings, Severity::Error, &Diagnostic::severity) == 0;
    result.status = passed ? api::Status::Success : api::Status::InputErrors;
    result.diagnostics = toPublic(findings);
    result.hasVerdict = true;
    result.messageFormat = settings.messageFormat;
    return passed;
}

api::Result Session::verdict() const {
    api::Result result;
    conclude(result);
    return result;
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

} // namespace shaderbake::driver
