#include "harness/harness.h"

#include "cache/manifest.h"

#include <shaderbake/shaderbake.h>

namespace shaderbake::testing {
namespace {

/// In worker processes, so that the limits hold and a crash in a compiler is a message.
api::Baker newBaker() {
    const WorkerCommand command = workerCommand();
    return api::Baker(command.empty() ? api::forkingExecutor() : api::processExecutor(command.string()));
}

Outcome outcomeOf(const api::Result& result) {
    Outcome outcome;
    outcome.status = static_cast<int>(result.status);
    if (!result.diagnostics.empty())
        outcome.messages = api::formatDiagnostics(result.diagnostics, result.messageFormat);
    for (const std::string& notice : result.notices)
        outcome.messages += notice + "\n";
    if (!result.error.empty())
        outcome.messages += result.error + "\n";
    else if (!result.summary.empty())
        outcome.summary = result.summary + "\n";
    for (const api::Diagnostic& diagnostic : result.diagnostics) {
        outcome.errors += diagnostic.severity == api::Severity::Error ? 1 : 0;
        outcome.warnings += diagnostic.severity == api::Severity::Warning ? 1 : 0;
    }
    return outcome;
}

} // namespace

ScopedDirectory::~ScopedDirectory() {
    std::error_code ignored;
    fs::current_path(previous_, ignored);
}

Outcome build(const Place& place, const Words& words) {
    const ScopedDirectory directory(place.folder().path());
    std::string explanations;
    const api::Observer observer{.explain = [&](const std::string& line) { explanations += line + "\n"; }};
    Outcome outcome = outcomeOf(newBaker().build(buildRequestOf(words), observer));
    outcome.explanations = std::move(explanations);
    return outcome;
}

Outcome check(const Place& place, const Words& words) {
    const ScopedDirectory directory(place.folder().path());
    return outcomeOf(newBaker().check(checkRequestOf(words)));
}

Outcome emit(const Place& place, const Words& words) {
    const ScopedDirectory directory(place.folder().path());
    const api::EmitResult result = newBaker().emit(emitRequestOf(words));
    Outcome outcome = outcomeOf(result);
    outcome.output = result.output;
    return outcome;
}

Words programsOf(const Place& place, const Words& words) {
    const ScopedDirectory directory(place.folder().path());
    api::BuildRequest request = buildRequestOf(words);
    request.inMemory = true;
    request.options.push_back({"--permutations", "default"});
    const api::BuildResult result = newBaker().build(request);
    if (!result.succeeded())
        throw std::runtime_error(outcomeOf(result).all());
    const Manifest manifest = parseManifest(result.manifest, "manifest.json");
    Words names;
    for (const BakedProgram& program : manifest.programs)
        names.push_back(program.file + (program.technique.empty() ? "" : ":" + program.technique) +
                        (program.signature.empty() ? "" : "@" + program.signature));
    return names;
}

} // namespace shaderbake::testing
