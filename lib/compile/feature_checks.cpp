#include "compile/feature_checks.h"

#include "compile/control_flow.h"

#include <GLSL.std.450.h>
#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::spirv {
namespace {

constexpr std::uint32_t never = 0;

/// The faults of one target, whose versions are numbered as in CompileOptions.
class Findings {
public:
    Findings(Target target, std::uint32_t version) : target_(target), version_(version) {}

    /// `what` is at `use`, and the target has it from version `since` on.
    void require(bool applies, std::uint32_t since, const Instruction& use, std::string_view what) {
        if (!applies || (since != never && version_ >= since))
            return;
        const TargetInfo& info = infoOf(target_);
        const std::string version =
            since == never ? "" : fmt::format("{} {}", info.version->noun, spellVersion(version_));
        const std::string lacking = since == never           ? std::string(info.language)
                                    : since == firstDxcModel ? fmt::format("FXC, which compiles {},", version)
                                                             : version;
        const std::string text = fmt::format("{} cannot express {}", lacking, what);
        if (std::ranges::find(faults, text, &CompileFault::text) == faults.end())
            faults.push_back({CompileFault::Kind::Translation, use.line, std::string(info.name), text,
                              since == never
                                  ? ""
                                  : fmt::format("it needs {} {} or later", info.version->flag, spellVersion(since))});
    }

    std::vector<CompileFault> faults;

private:
    Target target_;
    std::uint32_t version_;
};

/// The operands of OpTypeImage.
struct ImageType {
    spv::Dim dimension;
    bool isShadow, isArray, isMultisampled, isStorage;
};

std::optional<ImageType> imageTypeOf(const Module& module, Id type) {
    if (type != 0 && module[type].op == spv::OpTypeSampledImage)
        type = module[type].operands[0];
    if (type == 0 || module[type].op != spv::OpTypeImage)
        return std::nullopt;
    const std::vector<std::uint32_t>& is = module[type].operands;
    return ImageType{spv::Dim(is[1]), is[2] == 1, is[3] == 1, is[4] == 1, is[5] == 2};
}

bool isDouble(const Module& module, Id type) {
    const Instruction* scalar = type == 0 ? nullptr : &module[module.scalarOf(type)];
    return scalar && scalar->op == spv::OpTypeFloat && scalar->operands[0] == 64;
}

/// Nothing unless it is an integer, or is made of them.
std::optional<std::uint32_t> integerBitsOf(const Module& module, Id type) {
    const Instruction* scalar = type == 0 ? nullptr : &module[module.scalarOf(type)];
    return scalar && scalar->op == spv::OpTypeInt ? std::optional(scalar->operands[0]) : std::nullopt;
}

bool isBufferReference(const Module& module, Id type) {
    return type != 0 && module[type].op == spv::OpTypePointer &&
           module[type].operands[0] == spv::StorageClassPhysicalStorageBuffer;
}

bool isExtended(const Instruction& each, GLSLstd450 first, GLSLstd450 last) {
    return each.op == spv::OpExtInst && each.operands[1] >= first && each.operands[1] <= last;
}

bool isAtomic(const Instruction& each) {
    return each.op >= spv::OpAtomicLoad && each.op <= spv::OpAtomicXor;
}

/// The variable that an instruction reads or writes, or 0.
Id variableOf(const Module& module, const Instruction& each) {
    const bool takesPointer = each.op == spv::OpLoad || each.op == spv::OpStore || isAtomic(each) ||
                              each.op == spv::OpArrayLength || each.op == spv::OpImageTexelPointer;
    const Instruction* root = takesPointer ? module.pathOf(each.operands[0]).root : nullptr;
    return root && root->op == spv::OpVariable ? root->result : 0;
}

struct BuiltinSupport {
    spv::BuiltIn builtin;
    std::string_view name;
    std::uint32_t hlslSince, mslSince;
    bool isInWgsl = false;
};

constexpr std::array builtins{
    BuiltinSupport{spv::BuiltInSampleId, "gl_SampleID", 41, 12, true},
    BuiltinSupport{spv::BuiltInSampleMask, "a sample mask", 41, 12, true},
    BuiltinSupport{spv::BuiltInSamplePosition, "gl_SamplePosition", never, 12},
    BuiltinSupport{spv::BuiltInHelperInvocation, "gl_HelperInvocation", 60, 23},
    BuiltinSupport{spv::BuiltInLayer, "gl_Layer", 50, 20},
    BuiltinSupport{spv::BuiltInPrimitiveId, "gl_PrimitiveID", 40, 22, true},
    BuiltinSupport{spv::BuiltInDrawIndex, "gl_DrawID", never, never},
    BuiltinSupport{spv::BuiltInViewIndex, "gl_ViewIndex", 61, 12},
    BuiltinSupport{spv::BuiltInShadingRateKHR, "gl_ShadingRateEXT", never, never},
    BuiltinSupport{spv::BuiltInBaryCoordKHR, "gl_BaryCoordEXT", never, 22},
};

void checkBuiltin(const Module& module, Id variable, const Instruction& use, std::uint32_t BuiltinSupport::*since,
                  Findings& findings) {
    const auto builtin = module.decoration(variable, spv::DecorationBuiltIn);
    for (const BuiltinSupport& support : builtins)
        findings.require(builtin == support.builtin, support.*since, use, support.name);
}

class HlslChecker {
public:
    HlslChecker(Module& module, const CompileJob& job)
        : module_(module), job_(job), findings_(Target::Hlsl, job.options.versions[Target::Hlsl]) {}

    std::vector<CompileFault> run() {
        for (Instructions& function : module_.functions) {
            flow_.reset();
            function_ = &function;
            for (const Instruction& each : function) {
                if (const Id variable = variableOf(module_, each))
                    checkVariable(variable, each);
                if (each.op == spv::OpLoopMerge)
                    checkLoop(each);
                if (each.op == spv::OpStore && job_.stage == glsl::Stage::Compute &&
                    &function == &module_.mainFunction())
                    checkRace(each);
                checkImageOperation(each);
                checkOperation(each);
            }
        }
        return std::move(findings_.faults);
    }

private:
    ControlFlow& flow() { return flow_ ? *flow_ : flow_.emplace(module_, *function_); }

    void checkOperation(const Instruction& each) {
        findings_.require(isDouble(module_, each.type), 50, each, "doubles");
        findings_.require(each.op >= spv::OpDPdxFine && each.op <= spv::OpFwidthCoarse, 50, each,
                          "fine or coarse derivatives");
        findings_.require(isExtended(each, GLSLstd450InterpolateAtCentroid, GLSLstd450InterpolateAtOffset), 50, each,
                          "interpolateAtCentroid and its kin");
        findings_.require(isBufferReference(module_, each.type), never, each, "buffer references");
        const std::uint32_t bits = integerBitsOf(module_, each.type).value_or(32);
        findings_.require(bits == 8, never, each, "8-bit integers");
        findings_.require(bits == 64, 60, each, "64-bit integers");
        findings_.require(each.op >= spv::OpGroupNonUniformElect && each.op <= spv::OpGroupNonUniformQuadSwap, 60, each,
                          "subgroup operations");
        findings_.require(each.op == spv::OpRayQueryInitializeKHR, 65, each, "ray queries");
        findings_.require(isAtomic(each), 50, each, "atomic operations");
        findings_.require(each.op == spv::OpArrayLength, 50, each, "the length of a storage buffer");
    }

    void checkImageOperation(const Instruction& each) {
        if (each.op < spv::OpImageSampleImplicitLod || each.op > spv::OpImageQuerySamples)
            return;
        const ImageType image = imageTypeOf(module_, module_[each.operands[0]].type).value();
        const bool gathers = each.op == spv::OpImageGather || each.op == spv::OpImageDrefGather;
        findings_.require(gathers && module_.numberOf(each.operands[2]) != 0, 50, each, "a gather of anything but red");
        findings_.require(gathers && each.operands.size() > 3 && each.operands[3] != spv::ImageOperandsConstOffsetMask,
                          50, each, "a gather with an offset that is not constant");
        findings_.require(gathers, 41, each, "textureGather");
        findings_.require(each.op == spv::OpImageQueryLod, 41, each, "textureQueryLod");
        findings_.require(image.isMultisampled, 41, each, "a multisampled texture whose sample count is open");
        findings_.require(image.isArray && image.dimension == spv::DimCube, 41, each, "an array of cube maps");
        findings_.require(image.isArray && image.isShadow, 41, each, "a shadow look-up in an array texture");
        findings_.require(image.dimension == spv::DimBuffer && each.op == spv::OpImageQuerySize, 50, each,
                          "the size of a buffer texture");
        findings_.require(image.isStorage, 50, each, "images");
    }

    void checkVariable(Id variable, const Instruction& use) {
        const spv::StorageClass storage = module_.storageOf(variable);
        const Id type = module_.pointeeOf(variable);
        if (storage == spv::StorageClassInput || storage == spv::StorageClassOutput)
            return checkBuiltin(module_, variable, use, &BuiltinSupport::hlslSince, findings_);
        if (storage == spv::StorageClassFunction || storage == spv::StorageClassPrivate)
            return findings_.require(module_.isArray(type) && module_.partCount(type) > mostTemporaries, 60, use,
                                     "an array of more than 4,096 elements");
        const std::vector<Id> indices = module_.pathOf(use.operands[0]).indices;
        if (storage == spv::StorageClassWorkgroup)
            return findings_.require(true, 50, use, "shared memory as GLSL has it");
        const auto slots = std::ranges::find(job_.slots, module_.decoration(variable, spv::DecorationBinding),
                                             &ResourceSlots::binding);
        const bool isWritable =
            storage == spv::StorageClassStorageBuffer && slots != job_.slots.end() && !slots->isReadOnly;
        findings_.require(isWritable && job_.stage != glsl::Stage::Compute, 50, use,
                          "a storage buffer that is not readonly, outside a compute stage");
        findings_.require(storage == spv::StorageClassUniform && module_.isArray(type), 51, use,
                          "an array of uniform blocks");
        if (module_.isArray(type) && !indices.empty() && !module_.numberOf(indices[0])) {
            const Sources sources = flow().sourcesAt(indices[0], use);
            findings_.require(sources.uniforms || sources.varyings, 51, use,
                              "an array of textures or buffers with a subscript that is not constant");
        }
    }

    void checkLoop(const Instruction& merge) {
        const auto loop = std::ranges::find(flow().constructs(), &merge, &Construct::merge);
        const auto leaves = [&](const Instruction* each) {
            if (each->op == spv::OpBranchConditional && module_[each->operands[0]].op == spv::OpConstantTrue)
                return each->operands[1] == merge.operands[0];
            return each->op == spv::OpReturn || each->op == spv::OpReturnValue || each->op == spv::OpKill ||
                   std::ranges::count(successorsOf(*each), merge.operands[0]) > 0;
        };
        findings_.require(
            loop->begin < loop->end &&
                std::ranges::none_of(std::span(flow().code()).subspan(loop->begin, loop->end - loop->begin), leaves),
            never, merge, "a loop that never ends");
    }

    /// FXC makes an error of what is undefined in GLSL: every invocation storing its own value in one place.
    void checkRace(const Instruction& store) {
        const spv::StorageClass storage = module_.storageOf(store.operands[0]);
        if ((storage != spv::StorageClassStorageBuffer && storage != spv::StorageClassWorkgroup) || isAlone())
            return;
        const auto position =
            static_cast<std::size_t>(std::ranges::find(flow().code(), &store) - flow().code().begin());
        const bool isUnconditional =
            std::ranges::none_of(flow().constructs(), [&](const Construct& each) { return each.contains(position); }) &&
            std::ranges::count(std::span(flow().code()).first(position), spv::OpReturn, &Instruction::op) == 0;
        const bool isOnePlace = std::ranges::all_of(module_.pathOf(store.operands[0]).indices,
                                                    [&](Id index) { return flow().sourcesOf(index).isUniform(); });
        findings_.require(isUnconditional && isOnePlace && flow().sourcesOf(store.operands[1]).varyings, 60, store,
                          "a store that all invocations make to one place, which is a race");
    }

    /// Whether a work group has one invocation.
    bool isAlone() const {
        return std::ranges::any_of(module_.preamble, [](const Instruction& mode) {
            return mode.op == spv::OpExecutionMode && mode.operands[1] == spv::ExecutionModeLocalSize &&
                   mode.operands[2] * mode.operands[3] * mode.operands[4] == 1;
        });
    }

    static constexpr std::uint32_t mostTemporaries = 4096;

    Module& module_;
    const CompileJob& job_;
    Findings findings_;
    Instructions* function_ = nullptr;
    std::optional<ControlFlow> flow_;
};

} // namespace

std::vector<CompileFault> checkForHlsl(Module& module, const CompileJob& job) {
    return HlslChecker(module, job).run();
}

std::vector<CompileFault> checkForMsl(Module& module, const CompileJob& job) {
    Findings findings(Target::Msl, job.options.versions[Target::Msl]);
    rewriteInstructions(module, [&](const Instruction& each, Builder&) {
        findings.require(isDouble(module, each.type), never, each, "doubles");
        findings.require(isExtended(each, GLSLstd450InterpolateAtCentroid, GLSLstd450InterpolateAtOffset), 23, each,
                         "interpolateAtCentroid and its kin");
        findings.require(isBufferReference(module, each.type), 22, each, "buffer references");
        findings.require(integerBitsOf(module, each.type) == 64U, 22, each, "64-bit integers");
        findings.require(each.op == spv::OpImageQueryLod, 22, each, "textureQueryLod");
        if (const auto image = imageTypeOf(module, each.type))
            findings.require(image->isShadow && image->dimension == spv::Dim1D, never, each, "a 1D shadow sampler");
        const Id variable = variableOf(module, each);
        if (variable != 0 && module.storageOf(variable) == spv::StorageClassInput)
            checkBuiltin(module, variable, each, &BuiltinSupport::mslSince, findings);
    });
    return std::move(findings.faults);
}

std::vector<CompileFault> checkForWgsl(Module& module, const CompileJob& job) {
    Findings findings(Target::Wgsl, 0);
    rewriteInstructions(module, [&](const Instruction& each, Builder&) {
        const auto refuse = [&](bool applies, std::string_view what) { findings.require(applies, never, each, what); };
        refuse(isDouble(module, each.type), "doubles");
        refuse(integerBitsOf(module, each.type).value_or(32) != 32, "integers of other than 32 bits");
        refuse(isBufferReference(module, each.type), "buffer references");
        refuse(isExtended(each, GLSLstd450InterpolateAtCentroid, GLSLstd450InterpolateAtOffset),
               "interpolateAtCentroid and its kin");
        refuse(each.op == spv::OpImageQueryLod, "textureQueryLod");
        refuse(each.op == spv::OpImageTexelPointer, "atomic operations on images");
        if (const auto image = imageTypeOf(module, each.type)) {
            refuse(image->dimension > spv::DimCube, "rectangle textures, buffer textures or subpass inputs");
            refuse(image->isArray && (image->dimension == spv::Dim1D || image->isMultisampled),
                   "an array texture that is 1D or multisampled");
        }
        refuse(each.isAccessChain() && module.storageOf(each.result) == spv::StorageClassUniformConstant,
               "an array of textures or samplers");
        const Id variable = variableOf(module, each);
        if (variable == 0 || module.storageOf(variable) == spv::StorageClassUniformConstant)
            return;
        const auto builtin = module.decoration(variable, spv::DecorationBuiltIn);
        for (const BuiltinSupport& support : builtins)
            refuse(!support.isInWgsl && builtin == support.builtin, support.name);
        refuse(
            containsType(module, module.pointeeOf(variable), [&](Id part) { return module.isSpecializedArray(part); }),
            "an array that a specialization constant sizes");
        const spv::Op type = module[module.pointeeOf(variable)].op;
        refuse(module.decoration(variable, spv::DecorationBinding) &&
                   (type == spv::OpTypeArray || type == spv::OpTypeRuntimeArray),
               "an array of buffers");
        refuse(job.stage == glsl::Stage::Vertex && module.storageOf(variable) == spv::StorageClassStorageBuffer &&
                   !module.memberDecoration(module.pointeeOf(variable), 0, spv::DecorationNonWritable),
               "a storage buffer that is not readonly, in a vertex stage");
    });
    return std::move(findings.faults);
}

} // namespace shaderbake::spirv
