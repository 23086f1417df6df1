// Makes a module one that naga takes, and turns into WGSL of the same meaning.
#include "compile/feature_checks.h"
#include "compile/legalize.h"

#include <GLSL.std.450.h>
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <set>

namespace shaderbake::spirv {
namespace {

/// The built-in that a pointer leads into, whether that is a variable or a member of gl_PerVertex.
std::optional<std::uint32_t> builtinAt(const Module& module, Id pointer) {
    const auto [root, indices] = module.pathOf(pointer);
    const Id type = root->op == spv::OpVariable ? module.pointeeOf(root->result) : 0;
    if (type != 0 && module[type].op == spv::OpTypeStruct && !indices.empty())
        return module.memberDecoration(type, module[indices[0]].operands[0], spv::DecorationBuiltIn);
    return module.decoration(root->result, spv::DecorationBuiltIn);
}

/// WebGPU draws every point one pixel wide, and has neither of the built-ins for larger ones.
void lowerPoints(Module& module) {
    Id size = 0;
    std::vector<Instruction*> unused;
    rewriteInstructions(module, [&](Instruction& each, Builder& builder) {
        const bool takesPointer = each.op == spv::OpLoad || each.op == spv::OpStore;
        if (!takesPointer && !each.isAccessChain())
            return;
        const auto builtin = builtinAt(module, takesPointer ? each.operands[0] : each.result);
        if (builtin != spv::BuiltInPointSize && builtin != spv::BuiltInPointCoord)
            return;
        if (!takesPointer) {
            unused.push_back(&each);
        } else if (builtin == spv::BuiltInPointCoord) {
            builder.replaceWith(module.constant(each.type, std::bit_cast<std::uint32_t>(0.5F)));
        } else {
            const Id type = module.pointerType(spv::StorageClassPrivate, module.pointeeOf(each.operands[0]));
            if (size == 0)
                size = module.insert(module.declarations, module.declarations.end(),
                                     {spv::OpVariable, type, 0, {spv::StorageClassPrivate}});
            each.operands[0] = size;
        }
    });
    for (Instruction* pointer : unused)
        *pointer = {};
    for (const auto storage : {spv::StorageClassInput, spv::StorageClassOutput})
        for (const Id variable : module.variables(storage))
            if (const auto builtin = module.decoration(variable, spv::DecorationBuiltIn);
                builtin == spv::BuiltInPointSize || builtin == spv::BuiltInPointCoord)
                module.removeVariable(variable);
}

/// naga takes a module to be Vulkan's, and negates y. This undoes that beforehand, as no other target has it.
void negateY(Module& module) {
    Instructions& main = module.mainFunction();
    const auto number = [&](std::uint32_t value) { return module.constant(module.uintType(), value); };
    for (const Id output : module.variables(spv::StorageClassOutput)) {
        const Id type = module.pointeeOf(output);
        std::vector<Id> path;
        if (module.decoration(output, spv::DecorationBuiltIn) == spv::BuiltInPosition)
            path = {number(1)};
        for (std::uint32_t member = 0; member < module.partCount(type); ++member)
            if (module.memberDecoration(type, member, spv::DecorationBuiltIn) == spv::BuiltInPosition)
                path = {number(member), number(1)};
        for (auto position = main.begin(); position != main.end() && !path.empty(); ++position) {
            if (position->op != spv::OpReturn)
                continue;
            Builder builder(module, main, position);
            const Id y = builder.access(output, path, module.scalarOf(type));
            builder.store(y, builder.emit(spv::OpFNegate, module.scalarOf(type), {builder.load(y)}));
        }
    }
}

/// By its bits, since WGSL lets a compiler assume that there are no such numbers.
Id classifyFloat(const Instruction& test, Builder& builder) {
    Module& module = builder.module;
    const Id type = module.vectorType(module.uintType(), module.partCount(test.type));
    const Id bits = builder.emit(spv::OpBitcast, type, {test.operands[0]});
    const Id magnitude = builder.emit(spv::OpBitwiseAnd, type, {bits, module.constant(type, 0x7FFFFFFF)});
    return builder.emit(test.op == spv::OpIsNan ? spv::OpUGreaterThan : spv::OpIEqual, test.type,
                        {magnitude, module.constant(type, 0x7F800000)});
}

Id splitAtPoint(const Instruction& modf, Builder& builder) {
    const Id x = modf.operands[2], type = builder.module[x].type;
    const Id whole = builder.emit(spv::OpExtInst, type, {modf.operands[0], GLSLstd450Trunc, x});
    const Id fraction = builder.emit(spv::OpFSub, type, {x, whole});
    if (modf.operands[1] == GLSLstd450ModfStruct)
        return builder.emit(spv::OpCompositeConstruct, modf.type, {fraction, whole});
    builder.store(modf.operands[3], whole);
    return fraction;
}

bool isGeometricOnScalars(const Module& module, const Instruction& each) {
    return each.op == spv::OpExtInst && each.operands[1] >= GLSLstd450Normalize &&
           each.operands[1] <= GLSLstd450Refract && module.partCount(each.type) == 0;
}

/// WGSL's normalize, faceForward, reflect and refract take only vectors. A zero beside the scalar changes no result.
Id applyToVectors(const Instruction& call, Builder& builder) {
    const Id vector = builder.module.vectorType(call.type, 2);
    std::vector<Id> operands = call.operands;
    for (Id& argument : std::span(operands).subspan(2, call.operands[1] == GLSLstd450Refract ? 2 : operands.size() - 2))
        argument = builder.emit(spv::OpCompositeConstruct, vector, {argument, builder.module.null(call.type)});
    return builder.extract(builder.emit(spv::OpExtInst, vector, std::move(operands)), 0);
}

Id multiplyOuter(const Instruction& product, Builder& builder) {
    std::vector<Id> columns;
    for (std::uint32_t i = 0; i < builder.module.partCount(product.type); ++i)
        columns.push_back(builder.emit(spv::OpVectorTimesScalar, builder.module.partType(product.type, 0),
                                       {product.operands[0], builder.extract(product.operands[1], i)}));
    return builder.emit(spv::OpCompositeConstruct, product.type, std::move(columns));
}

void lowerWhatNagaLacks(Module& module) {
    rewriteInstructions(module, [&](Instruction& each, Builder& builder) {
        if (each.op == spv::OpIsNan || each.op == spv::OpIsInf) {
            builder.replaceWith(classifyFloat(each, builder));
        } else if (each.op == spv::OpExtInst &&
                   (each.operands[1] == GLSLstd450Modf || each.operands[1] == GLSLstd450ModfStruct)) {
            builder.replaceWith(splitAtPoint(each, builder));
        } else if (isGeometricOnScalars(module, each)) {
            builder.replaceWith(applyToVectors(each, builder));
        } else if (each.op == spv::OpOuterProduct) {
            builder.replaceWith(multiplyOuter(each, builder));
        } else if (each.op == spv::OpIMul) {
            // SPIR-V lets a product mix signed and unsigned factors.
            for (Id& factor : each.operands)
                factor = module[factor].type == each.type ? factor : builder.emit(spv::OpBitcast, each.type, {factor});
        }
    });
    // WGSL has no buffer that can only be written.
    module.decorations.remove_if([&](const Instruction& each) {
        const bool isOfMember = each.op == spv::OpMemberDecorate;
        return each.operands[isOfMember ? 2 : 1] == spv::DecorationNonReadable &&
               (isOfMember || module.storageOf(each.operands[0]) == spv::StorageClassStorageBuffer);
    });
}

/// naga looks for this on the variable, and glslang puts it on the members.
void markReadOnlyBuffers(Module& module) {
    for (const Id variable : module.variables(spv::StorageClassStorageBuffer)) {
        const Id block = module.pointeeOf(variable);
        bool isReadOnly = !module.decoration(variable, spv::DecorationNonWritable);
        for (std::uint32_t member = 0; member < module.partCount(block); ++member)
            isReadOnly = isReadOnly && module.memberDecoration(block, member, spv::DecorationNonWritable);
        if (isReadOnly)
            module.decorate(variable, spv::DecorationNonWritable);
    }
}

/// naga takes specialization constants, but no expressions of them. Once all is inlined, `main` can work those out.
void moveConstantExpressionsToMain(Module& module) {
    if (module.functions.size() > 1)
        return;
    Instructions& main = module.mainFunction();
    const auto start = std::ranges::find_if(main, [](const Instruction& each) {
        return each.op != spv::OpFunction && each.op != spv::OpLabel && each.op != spv::OpVariable &&
               each.op != spv::OpLine;
    });
    for (auto next = module.declarations.begin(); next != module.declarations.end();) {
        const auto each = next++;
        if (each->op == spv::OpSpecConstantOp) {
            each->op = static_cast<spv::Op>(each->operands[0]);
            each->operands.erase(each->operands.begin());
        } else if (each->op == spv::OpSpecConstantComposite &&
                   !module.decoration(each->result, spv::DecorationBuiltIn)) {
            each->op = spv::OpCompositeConstruct;
        } else {
            continue;
        }
        main.splice(start, module.declarations, each);
    }
}

/// Vulkan's GLSL keeps all that the author declares, but here what nothing uses could only stand in the way.
void removeUnusedResources(Module& module) {
    std::set<Id> used;
    rewriteInstructions(
        module, [&](const Instruction& each, Builder&) { used.insert(each.operands.begin(), each.operands.end()); });
    for (const auto storage :
         {spv::StorageClassUniform, spv::StorageClassUniformConstant, spv::StorageClassStorageBuffer})
        for (const Id variable : module.variables(storage))
            if (!used.contains(variable))
                module.removeVariable(variable);
}

void legalizeForWgsl(Module& module, const CompileJob& job, std::vector<CompileFault>& faults) {
    markReadOnlyBuffers(module);
    moveConstantExpressionsToMain(module);
    for (const Id variable : layOutForWgsl(module))
        faults.push_back(
            {CompileFault::Kind::Translation, 0, "wgsl",
             fmt::format("WGSL cannot lay out the block '{}' as GLSL does", module.nameOf(module.pointeeOf(variable))),
             "use std140 for a uniform block, and std430 "
             "with column-major matrices for a storage buffer"});
    std::vector<VaryingFix> fixes = job.varyings;
    std::erase_if(fixes, [](const VaryingFix& fix) { return fix.action != VaryingFix::Action::DropInput; });
    matchPreviousStage(module, fixes);
    lowerGatherOffsets(module);
    lowerMissingArithmetic(module);
    lowerWhatNagaLacks(module);
    lowerPoints(module);
    splitInterface(module, [&](Id variable) {
        const Id type = module.pointeeOf(variable);
        return (module.partCount(type) > 0 && module[type].op != spv::OpTypeVector) || module.sharesLocation(variable);
    });
    if (job.stage == glsl::Stage::Vertex && !job.flipsY)
        negateY(module);
    for (Instructions& function : module.functions)
        function.remove_if([](const Instruction& each) { return each.op == spv::OpNop; });
}

} // namespace
} // namespace shaderbake::spirv

namespace shaderbake {

void prepareForWgsl(const StageModules& modules, const CompileJob& job, CompileResult& result) {
    spirv::Module module(modules.optimized);
    spirv::prepareForTranslation(module, job);
    spirv::removeUnusedResources(module);
    if (const std::vector<CompileFault> faults = spirv::checkForWgsl(module, job); !faults.empty()) {
        result.faults.insert(result.faults.end(), faults.begin(), faults.end());
        return;
    }
    spirv::legalizeForWgsl(module, job, result.faults);
    std::vector<ResourceSlots> slots = job.slots;
    for (ResourceSlots& each : slots)
        each.vulkanBinding = each.kind == Resource::Kind::PushConstants ? each.webGpuBinding : each.vulkanBinding;
    spirv::splitSamplers(module, slots);
    SpirvWords words = module.words();
    rebind(words, slots);
    result.objects.push_back({Target::Wgsl, bytesOf(words), "main"});
}

} // namespace shaderbake
