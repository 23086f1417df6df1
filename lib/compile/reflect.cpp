// Reads the layouts that the compiler gave the author's blocks, and the specialization constants.
#include "base/limits.h"
#include "compile/spirv_module.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace shaderbake {
namespace {

using spirv::Id;

/// As GLSL spells a scalar type, and the vectors and matrices of it: "float" and "", "int16_t" and "i16".
std::pair<std::string, std::string> scalarSpellings(const spirv::Instruction& scalar) {
    if (scalar.op == spv::OpTypeBool)
        return {"bool", "b"};
    const std::uint32_t bits = scalar.operands[0];
    const std::string family = scalar.op == spv::OpTypeFloat ? "float" : scalar.operands[1] != 0 ? "int" : "uint";
    if (bits == 32)
        return {family, family == "float" ? "" : family.substr(0, 1)};
    if (bits == 64 && family == "float")
        return {"double", "d"};
    return {fmt::format("{}{}_t", family, bits), fmt::format("{}{}", family[0], bits)};
}

std::string typeNameOf(const spirv::Module& module, Id type) {
    const spirv::Instruction& declared = module[type];
    if (declared.op == spv::OpTypeStruct || declared.op == spv::OpTypePointer)
        return module.nameOf(declared.op == spv::OpTypePointer ? declared.operands[1] : type);
    const auto [scalar, prefix] = scalarSpellings(module[module.scalarOf(type)]);
    const std::uint32_t count = module.partCount(type);
    if (declared.op != spv::OpTypeMatrix)
        return count == 0 ? scalar : fmt::format("{}vec{}", prefix, count);
    const std::uint32_t rows = module.partCount(module.partType(type, 0));
    return rows == count ? fmt::format("{}mat{}", prefix, count) : fmt::format("{}mat{}x{}", prefix, count, rows);
}

class MemberLister {
public:
    explicit MemberLister(const spirv::Module& module) : module_(module) {}

    std::vector<BlockMember> run(Id block) {
        addMembers(block, "", 0);
        return std::move(members_);
    }

private:
    /// Returns where the last member ends.
    std::uint32_t addMembers(Id owner, const std::string& prefix, std::uint32_t start) {
        std::uint32_t end = start;
        for (std::uint32_t i = 0; i < module_.partCount(owner) && members_.size() < limits::arrayLength; ++i) {
            const auto decoration = [&](spv::Decoration kind) { return module_.memberDecoration(owner, i, kind); };
            BlockMember member{.name = prefix + nameOfMember(owner, i),
                               .offset = start + decoration(spv::DecorationOffset).value_or(0),
                               .matrixStride = decoration(spv::DecorationMatrixStride).value_or(0),
                               .isRowMajor = decoration(spv::DecorationRowMajor).has_value()};
            const std::size_t index = add(std::move(member), module_.partType(owner, i));
            end = std::max(end, members_[index].offset + members_[index].size);
        }
        return end;
    }

    std::size_t add(BlockMember member, Id type) {
        std::string element = member.name;
        std::uint32_t count = 1;
        for (; module_.isArray(type) || module_[type].op == spv::OpTypeRuntimeArray; type = module_.partType(type, 0)) {
            member.isUnbounded = member.isUnbounded || !module_.isArray(type);
            count *= module_.partCount(type);
            member.arraySize = count;
            // The elements of an unbounded array stay whole, as their number is all that the engine chooses.
            if (!member.isUnbounded || member.arrayStride == 0)
                member.arrayStride = module_.decoration(type, spv::DecorationArrayStride).value_or(0);
            element += "[0]";
        }
        member.type = typeNameOf(module_, type);
        const std::size_t index = members_.size();
        members_.push_back(member);
        const std::uint32_t each = module_[type].op == spv::OpTypeStruct
                                       ? addMembers(type, element + ".", member.offset) - member.offset
                                       : bytesOfValue(type, member);
        members_[index].size = member.arrayStride > 0 ? count * member.arrayStride : each;
        return index;
    }

    std::uint32_t bytesOfValue(Id type, const BlockMember& member) const {
        if (module_[type].op == spv::OpTypePointer)
            return sizeof(std::uint64_t);
        if (module_[type].op == spv::OpTypeMatrix)
            return member.matrixStride * module_.partCount(member.isRowMajor ? module_.partType(type, 0) : type);
        return module_.scalarCount(type) * module_[module_.scalarOf(type)].operands[0] / 8;
    }

    std::string nameOfMember(Id owner, std::uint32_t index) const {
        for (const spirv::Instruction& name : module_.names)
            if (name.op == spv::OpMemberName && name.operands[0] == owner && name.operands[1] == index)
                return spirv::stringAt(std::span(name.operands).subspan(2));
        return {};
    }

    const spirv::Module& module_;
    std::vector<BlockMember> members_;
};

double valueOfHalf(std::uint32_t bits) {
    const int exponent = static_cast<int>(bits >> 10 & 31);
    const double magnitude = std::ldexp((bits & 1023) + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
    return (bits & 0x8000) != 0 ? -magnitude : magnitude;
}

std::string defaultOf(const spirv::Module& module, const spirv::Instruction& constant) {
    if (constant.op != spv::OpSpecConstant)
        return constant.op == spv::OpSpecConstantTrue ? "true" : "false";
    const spirv::Instruction& type = module[constant.type];
    const std::uint32_t low = constant.operands[0], bits = type.operands[0];
    const std::uint64_t wide = bits == 64 ? std::uint64_t{constant.operands[1]} << 32 | low : low;
    if (type.op == spv::OpTypeFloat)
        return bits == 32 ? fmt::format("{}", std::bit_cast<float>(low))
                          : fmt::format("{}", bits == 64 ? std::bit_cast<double>(wide) : valueOfHalf(low));
    if (type.operands[1] == 0)
        return std::to_string(wide);
    return bits == 64 ? std::to_string(static_cast<std::int64_t>(wide))
                      : std::to_string(static_cast<std::int32_t>(low));
}

/// The constants behind `local_size_x_id` and its kin have no names.
std::string nameOfConstant(const spirv::Module& module, Id constant) {
    if (std::string name = module.nameOf(constant); !name.empty())
        return name;
    for (const spirv::Instructions* section : {&module.declarations, &module.preamble}) {
        for (const spirv::Instruction& each : *section) {
            const bool isSize = each.op == spv::OpExecutionModeId ||
                                (each.op == spv::OpSpecConstantComposite &&
                                 module.decoration(each.result, spv::DecorationBuiltIn) == spv::BuiltInWorkgroupSize);
            for (std::size_t axis = 0; isSize && axis < 3 && each.operands.size() >= 3; ++axis)
                if (std::span(each.operands).last(3)[axis] == constant)
                    return fmt::format("local_size_{}", "xyz"[axis]);
        }
    }
    return {};
}

} // namespace

CompiledInterface reflectInterface(const SpirvWords& words, const CompileJob& job) {
    CompiledInterface found;
    if (!job.isAsAuthored && std::ranges::none_of(job.slots, &ResourceSlots::isAuthorsBlock))
        return found;
    const spirv::Module module(words);
    for (const spirv::Instruction& each : module.declarations) {
        const bool isConstant = each.op >= spv::OpSpecConstantTrue && each.op <= spv::OpSpecConstant;
        if (const auto id = isConstant ? module.decoration(each.result, spv::DecorationSpecId) : std::nullopt;
            id && std::ranges::count(found.constants, *id, &SpecializationConstant::id) == 0)
            found.constants.push_back(
                {nameOfConstant(module, each.result), typeNameOf(module, each.type), *id, defaultOf(module, each)});
        const ResourceSlots* slots = each.op == spv::OpVariable ? slotsOf(module, each.result, job) : nullptr;
        if (!slots || !slots->isAuthorsBlock)
            continue;
        Id block = module.pointeeOf(each.result);
        while (module[block].op != spv::OpTypeStruct)
            block = module.partType(block, 0);
        found.blocks.push_back({slots->binding, MemberLister(module).run(block)});
    }
    std::ranges::sort(found.constants, {}, &SpecializationConstant::id);
    return found;
}

} // namespace shaderbake
