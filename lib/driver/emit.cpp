#include "driver/emit.h"

#include "bake/source_listing.h"
#include "base/errors.h"
#include "base/strings.h"
#include "driver/results.h"

#include <fmt/format.h>

namespace shaderbake::driver {
namespace {

const StageSource& chooseStage(const Program& program, const api::EmitRequest& request) {
    const std::string& name = request.stage;
    std::vector<std::string> names;
    for (const StageSource& source : program.stages)
        if (names.emplace_back(nameOf(source.stage)) == name)
            return source;
    if (!name.empty())
        throw UsageError(fmt::format("{} has no stage '{}'; it has {}", program.name(), name, join(names, ", ")));
    // Naming a stage's own file means that stage.
    for (const auto& [stage, file] : program.stageFiles)
        if (request.paths.size() == 1 && fs::path(request.paths[0]).filename() == fs::path(file).filename())
            return *program.find(stage);
    return program.stages.back();
}

/// All stages are baked, because each depends on what its neighbours read.
std::string bakeStage(Session& session, const Program& program, Stage wanted, const std::string& form, Cache& cache,
                      api::Result& result) {
    session.settings.bake.targets = {parseTarget(form).value_or(Target::Spirv)};
    session.settings.bake.settle();
    const Selection selection = selectPermutations(program, {PermutationMode::Exact}, session.diagnostics);
    const BakeResult baked = bake({&selection, 1}, session.settings.bake, cache, session.diagnostics);
    recordBake({&selection, 1}, baked, nullptr, result);
    for (const BakedStage& stage : baked.manifest.programs[0].stages)
        if (stage.stage == wanted)
            return form == "reflection" ? toJson(stage.reflection) : cache.read(stage.artifacts[0]).value();
    return {};
}

} // namespace

void emit(const api::EmitRequest& request, const Context& context, ResidentCache& resident, api::EmitResult& result) {
    const std::string& form = request.form;
    if (!parseTarget(form) && form != "source" && form != "reflection")
        throw UsageError(
            fmt::format("-t: '{}' is not one of {}, source, reflection", form, listTargets(allTargets, ", ")));
    Session session(request, context, {.picksOneProgram = true});
    std::string output;
    if (const Program* program = session.chooseProgram(request.technique, request.signature)) {
        const StageSource& source = chooseStage(*program, request);
        output = form == "source" ? listSource(*program, source)
                                  : bakeStage(session, *program, source.stage, form, resident.objects(), result);
    }
    if (session.conclude(result))
        result.output = std::move(output);
}

} // namespace shaderbake::driver
