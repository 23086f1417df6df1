#include "compile/environment.h"
#include "compile/spirv_module.h"

#include <spirv-tools/optimizer.hpp>
#include <spirv.hpp>

namespace shaderbake {
namespace {

/// What a module has, so that passes with nothing to do are not run: each costs a walk and its analyses.
struct Features {
    bool calls = false, branches = false, loops = false, privates = false, aggregates = false;

    explicit Features(const SpirvWords& module) {
        std::vector<bool> isAggregate(module[3]);
        spirv::forEachInstruction(module, [&](std::uint32_t opcode, std::span<const std::uint32_t> operands) {
            calls = calls || opcode == spv::OpFunctionCall;
            loops = loops || opcode == spv::OpLoopMerge;
            branches = branches || opcode == spv::OpSelectionMerge || loops;
            if (opcode == spv::OpTypeArray || opcode == spv::OpTypeStruct || opcode == spv::OpTypeMatrix)
                isAggregate[operands[0]] = true;
            if (opcode == spv::OpTypePointer &&
                (operands[1] == spv::StorageClassFunction || operands[1] == spv::StorageClassPrivate)) {
                privates = privates || operands[1] == spv::StorageClassPrivate;
                aggregates = aggregates || isAggregate[operands[2]];
            }
        });
    }
};

/// A list of our own: the stock ones repeat passes that find nothing, and drop a fragment input that Direct3D,
/// which matches varyings by position, needs kept.
void addPasses(spvtools::Optimizer& optimizer, const Features& has, const CompileJob& job) {
    using namespace spvtools;
    const auto add = [&](bool wanted, auto create) {
        if (wanted)
            optimizer.RegisterPass(create());
    };
    const auto removeDeadCode = [&] {
        return CreateAggressiveDCEPass(/*preserve_interface=*/job.isAsAuthored || job.stage != glsl::Stage::Vertex);
    };
    const auto splitAggregates = [] { return CreateScalarReplacementPass(); };

    // One function. Inlining needs a single return, and merging returns needs no dead branches.
    add(has.calls && has.branches, CreateWrapOpKillPass);
    add(has.branches, CreateDeadBranchElimPass);
    add(has.branches, CreateMergeReturnPass);
    add(has.calls, CreateInlineExhaustivePass);
    add(has.calls, CreateEliminateDeadFunctionsPass);
    add(has.privates, CreatePrivateToLocalPass);

    // Variables to values. Only those with nothing but whole loads and stores are rewritten,
    // so the access chains must be converted, and then swept away.
    const auto promoteVariables = [&](bool wanted) {
        add(wanted && has.aggregates, splitAggregates);
        add(wanted, CreateLocalAccessChainConvertPass);
        add(wanted, removeDeadCode);
        add(wanted, CreateSSARewritePass);
    };
    promoteVariables(true);

    // Constants decide branches and loop counts; unrolling makes indices constant, which frees more arrays.
    const bool unrolls = has.loops && job.options.optimization == Optimization::Speed;
    add(has.branches, CreateCCPPass);
    add(has.loops, removeDeadCode);
    add(unrolls, [] { return CreateLoopUnrollPass(true); });
    add(has.branches, CreateDeadBranchElimPass);
    add(true, CreateSimplificationPass);
    promoteVariables(unrolls && has.aggregates);

    // Tidy. Dead code goes last, to collect what the others leave.
    add(true, CreateVectorDCEPass);
    add(has.branches, CreateIfConversionPass);
    add(has.aggregates, CreateCopyPropagateArraysPass);
    add(true, CreateRedundancyEliminationPass);
    add(has.branches, CreateSimplificationPass);
    add(true, removeDeadCode);
    add(has.branches || has.calls, CreateBlockMergePass);
}

} // namespace

SpirvWords optimize(const SpirvWords& module, const CompileJob& job, std::vector<CompileFault>& faults) {
    const bool optimizes = job.options.optimization != Optimization::None;
    if (!optimizes && !job.options.strip)
        return module;
    spvtools::Optimizer optimizer(environmentOf(job));
    std::string cause;
    optimizer.SetMessageConsumer(
        [&](spv_message_level_t, const char*, const spv_position_t&, const char* message) { cause = message; });
    if (optimizes)
        addPasses(optimizer, Features(module), job);
    if (job.options.strip)
        optimizer.RegisterPass(spvtools::CreateStripDebugInfoPass());
    // Numbered afresh, modules that differed only in dead code become the same bytes.
    optimizer.RegisterPass(spvtools::CreateCompactIdsPass());

    spvtools::OptimizerOptions options;
    options.set_run_validator(false);
    // The engine's layouts were made for all that the author declares.
    options.set_preserve_bindings(job.isAsAuthored);
    options.set_preserve_spec_constants(job.isAsAuthored);
    SpirvWords optimized;
    if (!optimizer.Run(module.data(), module.size(), &optimized, options))
        faults.push_back({.kind = CompileFault::Kind::InvalidSpirv, .text = "the optimiser failed: " + cause});
    return optimized;
}

} // namespace shaderbake
