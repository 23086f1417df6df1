#include "bake/source_listing.h"
#include "base/errors.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/session.h"
#include "compile/compile.h"

#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

const StageSource& chooseStage(const Program& program, const std::string& name) {
    std::vector<std::string> names;
    for (const StageSource& source : program.stages)
        if (names.emplace_back(nameOf(source.stage)) == name)
            return source;
    if (!name.empty())
        throw UsageError(fmt::format("{} has no stage '{}'; it has {}", program.name(), name, join(names, ", ")));
    return program.stages.back();
}

class EmitCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"emit", "Print one stage of one permutation",
                "  shaderbake emit Water.j3md -t source\n"
                "  shaderbake emit Water.j3md --stage vertex -t msl -D Foam -D Waves=4\n"
                "  shaderbake emit Water.j3md -t spirv -o water.frag.spv"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        return shared_.with(
            {{"FILE", "", "A material definition, a material, or a pack with --only", &shared_.paths},
             {"--stage", "STAGE", "vertex, fragment, geometry, tess-control, tess-evaluation or compute (fragment)",
              &stage_},
             {"--technique", "NAME", "Which technique (Default, or else the first)", &technique_},
             {"--signature", "NAME", "Which signature (the first)", &signature_},
             {"-t,--target", "FORM", "spirv, msl, hlsl, glsl, source (with all its #if guards) or reflection (spirv)",
              &form_},
             {"-o,--output", "FILE", "Write here, not to standard output", &output_}},
            {Input, Targets, Messages});
    }

    ExitStatus run(const Console& console) override {
        if (shared_.paths.size() != 1)
            throw UsageError("emit needs one FILE");
        if (!parseTarget(form_) && form_ != "source" && form_ != "reflection")
            throw UsageError(fmt::format("-t: '{}' is not one of spirv, msl, hlsl, glsl, source, reflection", form_));
        Session session(shared_, console, {.picksOneProgram = true});
        Program* program = session.chooseProgram(technique_, signature_);
        std::string content;
        if (program) {
            const StageSource& source = chooseStage(*program, stage_);
            content = form_ == "source" ? listSource(*program, source) : bakeStage(session, *program, source.stage);
        }
        if (!session.report())
            return ExitStatus::InputErrors;

        if (!output_.empty() && output_ != "-")
            writeFileIfChanged(output_, content);
        else
            console.out(form_ == "spirv" && console.outTerminal.isTerminal ? disassemble(content) : content);
        return ExitStatus::Success;
    }

private:
    /// All stages are baked, because each depends on what its neighbours read.
    std::string bakeStage(Session& session, Program& program, Stage wanted) const {
        session.settings.bake.targets = {parseTarget(form_).value_or(Target::Spirv)};
        const Selection selection = selectPermutations(program, {PermutationMode::Exact}, session.diagnostics);
        Cache cache = Cache::inMemory();
        const BakeResult result = bake({&selection, 1}, session.settings.bake, cache, session.diagnostics);
        for (const BakedStage& stage : result.manifest.programs[0].stages)
            if (stage.stage == wanted)
                return form_ == "reflection" ? toJson(stage.reflection) : cache.read(stage.artifacts[0]).value();
        return {};
    }

    SharedFlags shared_;
    std::string stage_, technique_, signature_, form_ = "spirv", output_;
};

} // namespace

std::unique_ptr<Command> emitCommand() {
    return std::make_unique<EmitCommand>();
}

} // namespace shaderbake::cli
