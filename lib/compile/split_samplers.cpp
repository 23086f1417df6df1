#include "compile/legalize.h"

#include <algorithm>
#include <map>

namespace shaderbake::spirv {
namespace {

/// Each value or pointer that holds combined samplers keeps its id for the textures, and gains a twin for the samplers.
class SamplerSplitter {
public:
    SamplerSplitter(Module& module, std::vector<ResourceSlots>& slots) : module_(module), slots_(slots) {}

    void run() {
        for (const Id variable : module_.variables(spv::StorageClassUniformConstant))
            if (isCombined(module_[variable].type))
                splitVariable(variable);
        for (Instructions& function : module_.functions)
            splitSignature(function);
        rewriteInstructions(module_, [&](Instruction& each, Builder& builder) { splitUse(each, builder); });
    }

private:
    enum class Half { Texture, Sampler };

    /// The type that a pointer or an array is of, or 0.
    Id innerTypeOf(Id type) const {
        const Instruction& declared = module_[type];
        if (declared.op == spv::OpTypePointer)
            return declared.operands[1];
        return declared.op == spv::OpTypeArray || declared.op == spv::OpTypeRuntimeArray ? declared.operands[0] : 0;
    }

    bool isCombined(Id type) const {
        return type != 0 && (module_[type].op == spv::OpTypeSampledImage || isCombined(innerTypeOf(type)));
    }

    Id halfOf(Id type, Half half) {
        Instruction declared = module_[type];
        if (declared.op == spv::OpTypeSampledImage)
            return half == Half::Texture ? declared.operands[0] : module_.declare(spv::OpTypeSampler, 0, {});
        declared.operands[declared.op == spv::OpTypePointer ? 1 : 0] = halfOf(innerTypeOf(type), half);
        return module_.declare(declared.op, 0, declared.operands);
    }

    /// Leaves `whole` with the textures, and returns the same instruction for the samplers.
    Instruction split(Instruction& whole) {
        Instruction twin{whole.op, halfOf(whole.type, Half::Sampler), 0, whole.operands, whole.line};
        whole.type = halfOf(whole.type, Half::Texture);
        return twin;
    }

    void splitVariable(Id variable) {
        const Instruction declaration = split(module_[variable]);
        module_.moveToEnd(variable);
        const Id twin = twins_[variable] =
            module_.insert(module_.declarations, module_.declarations.end(), declaration);
        if (const std::string name = module_.nameOf(variable); !name.empty())
            module_.setName(twin, name + "Sampler");
        if (std::vector<Id>& entry = module_.entryPoint().operands;
            std::find(entry.begin() + startOfInterface, entry.end(), variable) != entry.end())
            entry.push_back(twin);

        // Past the ids of the job's own slots.
        constexpr std::uint32_t firstSamplerId = 1U << 24;
        const std::uint32_t id = module_.decoration(variable, spv::DecorationBinding).value();
        module_.decorate(twin, spv::DecorationDescriptorSet, 0);
        module_.decorate(twin, spv::DecorationBinding, firstSamplerId + id);
        const auto found = std::ranges::find(slots_, id, &ResourceSlots::binding);
        ResourceSlots own = found == slots_.end() ? ResourceSlots{} : *found;
        own.binding = firstSamplerId + id;
        own.vulkanBinding = own.webGpuBinding;
        slots_.push_back(std::move(own));
    }

    void splitSignature(Instructions& function) {
        std::vector<Id> signature{function.front().type};
        for (auto position = std::next(function.begin()); position->op == spv::OpFunctionParameter; ++position) {
            const Id parameter = position->result;
            if (isCombined(position->type)) {
                const Instruction twin = split(*position);
                signature.push_back(position->type);
                twins_[parameter] = module_.insert(function, std::next(position), twin);
                ++position;
            }
            signature.push_back(position->type);
        }
        function.front().operands[1] = module_.declare(spv::OpTypeFunction, 0, std::move(signature));
    }

    void splitUse(Instruction& each, Builder& builder) {
        if (each.op == spv::OpFunctionCall) {
            for (auto argument = each.operands.begin(); argument != each.operands.end(); ++argument)
                if (twins_.contains(*argument))
                    argument = each.operands.insert(argument + 1, twins_[*argument]);
            return;
        }
        const bool passesOn = each.op == spv::OpLoad || each.op == spv::OpCopyObject || each.isAccessChain();
        const bool samples =
            (each.op >= spv::OpImageSampleImplicitLod && each.op <= spv::OpImageQuerySamples) ||
            (each.op >= spv::OpImageSparseSampleImplicitLod && each.op <= spv::OpImageSparseDrefGather);
        if (!(passesOn || samples) || !twins_.contains(each.operands[0]))
            return;
        const Id texture = each.operands[0], sampler = twins_[texture];
        if (passesOn) {
            Instruction twin = split(each);
            twin.operands[0] = sampler;
            twins_[each.result] = builder.emit(twin.op, twin.type, twin.operands);
            if (module_.decoration(each.result, spv::DecorationNonUniform))
                module_.decorate(twins_[each.result], spv::DecorationNonUniform);
        } else if (each.op == spv::OpImage) {
            builder.replaceWith(texture);
        } else {
            // The pair must be made in the block that uses it.
            const Id pair = module_.declare(spv::OpTypeSampledImage, 0, {module_[texture].type});
            each.operands[0] = builder.emit(spv::OpSampledImage, pair, {texture, sampler});
            if (module_.decoration(texture, spv::DecorationNonUniform))
                module_.decorate(each.operands[0], spv::DecorationNonUniform);
        }
    }

    Module& module_;
    std::vector<ResourceSlots>& slots_;
    std::map<Id, Id> twins_;
};

} // namespace

void splitSamplers(Module& module, std::vector<ResourceSlots>& slots) {
    SamplerSplitter(module, slots).run();
}

} // namespace shaderbake::spirv
