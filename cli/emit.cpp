#include "base/errors.h"
#include "base/files.h"
#include "cli/commands.h"
#include "cli/reporter.h"
#include "cli/shared_flags.h"
#include "compile/compile.h"

namespace shaderbake::cli {
namespace {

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
            {{"FILE", "", "A stage file, a material definition, a material, or a pack with --only", &shared_.paths},
             {"--stage", "STAGE",
              "vertex, fragment, geometry, tess-control, compute and so on (FILE's own, or fragment)", &stage_},
             {"--technique", "NAME", "Which technique (Default, or else the first)", &technique_},
             {"--signature", "NAME", "Which signature (the first)", &signature_},
             {"-t,--target", "FORM",
              listTargets(allTargets, ", ") + ", source (with all its #if guards) or reflection (spirv)", &form_},
             {"-o,--output", "FILE", "Write here, not to standard output", &output_}},
            {Input, Targets, Messages});
    }

    ExitStatus run(const Console& console) override {
        if (shared_.paths.size() != 1)
            throw UsageError("emit needs one FILE");
        if (const auto target = parseTarget(form_); target && target != Target::Spirv && infoOf(*target).isBinary &&
                                                    output_.empty() && console.outTerminal.isTerminal)
            throw UsageError(form_ + " is binary; write it to a file with -o");
        const api::EmitResult result =
            api::Baker(console.makeExecutor()).emit({shared_.request(), form_, stage_, technique_, signature_});
        if (const ExitStatus status = Reporter(console).report(result); status != ExitStatus::Success)
            return status;
        if (!output_.empty() && output_ != "-")
            writeFileIfChanged(output_, result.output);
        else
            console.out(form_ == "spirv" && console.outTerminal.isTerminal ? disassemble(result.output)
                                                                           : result.output);
        return ExitStatus::Success;
    }

private:
    SharedFlags shared_;
    std::string stage_, technique_, signature_, form_ = "spirv", output_;
};

} // namespace

std::unique_ptr<Command> emitCommand() {
    return std::make_unique<EmitCommand>();
}

} // namespace shaderbake::cli
