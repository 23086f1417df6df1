// naga writes a struct with no offsets and an array with no stride. So each block must be one that WGSL's own rules
// lay out as the manifest says.
#include "compile/legalize.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace shaderbake::spirv {
namespace {

constexpr std::uint32_t vec4Bytes = 16;

struct Extent {
    std::uint32_t size, alignment;
};

std::uint32_t offsetOf(const Module& module, Id owner, std::uint32_t member) {
    return module.memberDecoration(owner, member, spv::DecorationOffset).value_or(0);
}

/// What WGSL makes of the members of blocks.
struct WgslRules {
    const Module& module;
    bool isUniform;

    /// Nothing if WGSL would put some part of it elsewhere than its decorations do, or would refuse it.
    std::optional<Extent> ofMember(Id owner, std::uint32_t member) const {
        if (module.memberDecoration(owner, member, spv::DecorationRowMajor))
            return std::nullopt;
        const Id type = module.partType(owner, member);
        const auto extent = of(type, module.memberDecoration(owner, member, spv::DecorationMatrixStride).value_or(0));
        const bool isAggregate = module.isArray(type) || module[type].op == spv::OpTypeStruct;
        const bool isAligned =
            extent && offsetOf(module, owner, member) % (isUniform && isAggregate ? vec4Bytes : extent->alignment) == 0;
        return isAligned ? extent : std::nullopt;
    }

    std::optional<Extent> of(Id type, std::uint32_t matrixStride) const {
        const spv::Op op = module[type].op;
        if (op == spv::OpTypeStruct)
            return ofStruct(type);
        if (op == spv::OpTypeInt || op == spv::OpTypeFloat)
            return Extent{module[type].operands[0] / 8, module[type].operands[0] / 8};
        const auto part = op == spv::OpTypePointer ? std::nullopt : of(module.partType(type, 0), matrixStride);
        const std::uint32_t count = module.partCount(type);
        if (!part)
            return std::nullopt;
        if (op == spv::OpTypeVector)
            return Extent{count * part->size, glsl::roundUp(count, 2) * part->size};
        const std::uint32_t stride = glsl::roundUp(part->size, part->alignment);
        const bool fits = op == spv::OpTypeMatrix ? stride == matrixStride
                                                  : stride == module.decoration(type, spv::DecorationArrayStride) &&
                                                        (!isUniform || stride % vec4Bytes == 0);
        return fits ? std::optional(Extent{count * stride, part->alignment}) : std::nullopt;
    }

    std::optional<Extent> ofStruct(Id type) const {
        Extent whole{0, 1};
        for (std::uint32_t i = 0; i < module.partCount(type); ++i) {
            const auto member = ofMember(type, i);
            if (!member || glsl::roundUp(whole.size, member->alignment) != offsetOf(module, type, i))
                return std::nullopt;
            whole = {offsetOf(module, type, i) + member->size, std::max(whole.alignment, member->alignment)};
        }
        return Extent{glsl::roundUp(whole.size, whole.alignment), whole.alignment};
    }
};

/// Whether its strides are std140's, which repackMember counts on.
bool canRepack(const Module& module, Id owner, std::uint32_t member) {
    const Id type = module.partType(owner, member);
    if (module.memberDecoration(owner, member, spv::DecorationMatrixStride).value_or(vec4Bytes) != vec4Bytes)
        return false;
    for (Id array = type; module.isArray(array); array = module.partType(array, 0))
        if (module.decoration(array, spv::DecorationArrayStride).value_or(0) % vec4Bytes != 0)
            return false;
    const Id element = module.withoutArrays(type);
    if (module[element].op != spv::OpTypeStruct)
        return module[module.scalarOf(element)].operands[0] == 32;
    for (std::uint32_t i = 0; i < module.partCount(element); ++i)
        if (!canRepack(module, element, i))
            return false;
    return true;
}

/// Puts the members in order of their offsets, with others of no meaning in the gaps.
class BlockPadder {
public:
    BlockPadder(Module& module, Id block) : module_(module), block_(block), newIndices_(module.partCount(block)) {}

    void run(std::span<const Extent> extents) {
        std::vector<std::uint32_t> order(extents.size());
        std::iota(order.begin(), order.end(), 0U);
        std::ranges::sort(order, {}, [&](std::uint32_t member) { return offsetOf(module_, block_, member); });
        for (const std::uint32_t member : order) {
            const std::uint32_t offset = offsetOf(module_, block_, member);
            if (glsl::roundUp(end_, extents[member].alignment) < offset)
                padTo(offset);
            newIndices_[member] = static_cast<std::uint32_t>(types_.size());
            types_.push_back(module_.partType(block_, member));
            end_ = offset + extents[member].size;
        }
        renumber();
        module_[block_].operands = types_;
        for (const auto& [member, offset] : paddings_) {
            module_.decorations.push_back(
                {spv::OpMemberDecorate, 0, 0, {block_, member, spv::DecorationOffset, offset}});
            module_.names.push_back({spv::OpMemberName, 0, 0, {block_, member}});
            appendString(module_.names.back().operands, fmt::format("gapAt{}Bytes", offset));
        }
    }

private:
    void padTo(std::uint32_t offset) {
        for (end_ = glsl::roundUp(end_, 4); end_ + 4 <= offset;) {
            const std::uint32_t rows = end_ % vec4Bytes == 0 ? (offset - end_) / vec4Bytes : 0;
            paddings_.emplace_back(types_.size(), end_);
            types_.push_back(rows > 0 ? declareRows(module_, block_, rows) : module_.moveToFront(module_.uintType()));
            end_ += rows > 0 ? rows * vec4Bytes : 4;
        }
    }

    void renumber() {
        for (Instructions* section : {&module_.names, &module_.decorations})
            for (Instruction& about : *section)
                if ((about.op == spv::OpMemberName || about.op == spv::OpMemberDecorate) && about.operands[0] == block_)
                    about.operands[1] = newIndices_[about.operands[1]];
        rewriteInstructions(module_, [&](Instruction& each, Builder&) {
            if ((!each.isAccessChain() && each.op != spv::OpArrayLength) ||
                module_.pointeeOf(each.operands[0]) != block_)
                return;
            Id& member = each.operands[1];
            member = each.isAccessChain()
                         ? module_.constant(module_[member].type, newIndices_[module_[member].operands[0]])
                         : newIndices_[member];
        });
    }

    Module& module_;
    Id block_;
    std::vector<std::uint32_t> newIndices_;
    std::vector<Id> types_;
    /// The index and the offset of each.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> paddings_;
    std::uint32_t end_ = 0;
};

bool layOutBlock(Module& module, Id variable) {
    const Id block = module.pointeeOf(variable);
    const WgslRules rules{module, module.storageOf(variable) == spv::StorageClassUniform};
    std::vector<Extent> extents;
    for (std::uint32_t member = 0; member < module.partCount(block); ++member) {
        if (!rules.ofMember(block, member) && rules.isUniform && offsetOf(module, block, member) % vec4Bytes == 0 &&
            canRepack(module, block, member))
            repackMember(module, variable, block, member);
        const auto extent = rules.ofMember(block, member);
        if (!extent)
            return false;
        extents.push_back(*extent);
    }
    BlockPadder(module, block).run(extents);
    return rules.ofStruct(block).has_value();
}

/// A struct that has been repacked lives on as a type of values, and naga would still hold it to its strides.
void forgetMatrixLayouts(Module& module, std::span<const Id> blocks) {
    module.decorations.remove_if([&](const Instruction& each) {
        const auto holdsIt = [&](Id variable) {
            return containsType(module, module.pointeeOf(variable), [&](Id part) { return part == each.operands[0]; });
        };
        return each.op == spv::OpMemberDecorate && each.operands[2] >= spv::DecorationRowMajor &&
               each.operands[2] <= spv::DecorationMatrixStride && std::ranges::none_of(blocks, holdsIt);
    });
}

} // namespace

std::vector<Id> layOutForWgsl(Module& module) {
    repackTightBlocks(module);
    std::vector<Id> blocks = module.variables(spv::StorageClassUniform), impossible;
    std::ranges::copy(module.variables(spv::StorageClassStorageBuffer), std::back_inserter(blocks));
    for (const Id variable : blocks)
        if (!layOutBlock(module, variable))
            impossible.push_back(variable);
    forgetMatrixLayouts(module, blocks);
    return impossible;
}

} // namespace shaderbake::spirv
