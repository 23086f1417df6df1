#include "driver/engine_faults.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::driver {
namespace {

Diagnostic asOneWarning(const std::vector<Diagnostic>& errors) {
    Diagnostic warning = errors.front();
    warning.severity = Severity::Warning;
    warning.help = "the fault is the engine's, and none of your materials has this setting";
    if (errors.size() > 1)
        warning.help +=
            fmt::format("; this program has {} more of the kind, which checking its jar shows", errors.size() - 1);
    return warning;
}

} // namespace

void quietEngineFaults(Session& session) {
    const Workspace& workspace = session.workspace;
    std::set<std::string> ofEngine;
    for (const Program* program : workspace.programs())
        if (program->where.file && workspace.isEngineFile(program->where.file->display()))
            ofEngine.insert(program->name());
    const auto isOfEngine = [&](const std::string& program) { return ofEngine.contains(program); };

    std::map<std::string, std::vector<Diagnostic>> guessedErrors;
    for (Diagnostic& diagnostic : std::exchange(session.diagnostics, {}).sorted()) {
        const bool isInEngineFile = workspace.isEngineFile(diagnostic.location.file);
        const bool isWhollyInEngine =
            isInEngineFile && isOfEngine(diagnostic.program) && std::ranges::all_of(diagnostic.alsoIn, isOfEngine);
        if (diagnostic.severity == Severity::Note ? isInEngineFile
                                                  : diagnostic.severity == Severity::Warning && isWhollyInEngine)
            continue;
        if (isWhollyInEngine && diagnostic.likelihood == Likelihood::Guessed)
            guessedErrors[diagnostic.program].push_back(std::move(diagnostic));
        else
            session.diagnostics.add(std::move(diagnostic));
    }
    for (const auto& [program, errors] : guessedErrors)
        session.diagnostics.add(asOneWarning(errors));
}

} // namespace shaderbake::driver
