#include "compile/legalize.h"

#include <algorithm>

namespace shaderbake::spirv {
namespace {

/// The bytes of one register of a constant buffer.
constexpr std::uint32_t rowBytes = 16;

constexpr std::uint32_t wholeRows(std::uint32_t bytes) {
    return (bytes + rowBytes - 1) / rowBytes;
}

/// Where a value lies within what is repacked: `row` rows, `word` words and `offset` bytes in.
struct Place {
    Id type;
    /// The id of a number, or 0 for none.
    Id row = 0;
    std::uint32_t offset = 0;
    bool isRowMajor = false;
    std::uint32_t matrixStride = rowBytes;
    /// Like `row`, for strides that are not whole rows.
    Id word = 0;
};

bool isOf32Bits(const Module& module, Id type) {
    return !containsType(module, type, [&](Id part) {
        const bool isNumber = module[part].op == spv::OpTypeInt || module[part].op == spv::OpTypeFloat;
        return module.partCount(part) == 0 && (!isNumber || module[part].operands[0] != 32);
    });
}

/// The bytes from the start of a value to the end of its last part.
std::uint32_t extentOf(const Module& module, Id type, bool isRowMajor, std::uint32_t matrixStride = rowBytes) {
    const std::uint32_t count = module.partCount(type);
    if (module.isArray(type))
        return count * *module.decoration(type, spv::DecorationArrayStride);
    if (module[type].op == spv::OpTypeMatrix)
        return (isRowMajor ? module.partCount(module.partType(type, 0)) : count) * matrixStride;
    if (module[type].op != spv::OpTypeStruct)
        return std::max(count, 1U) * 4;
    std::uint32_t end = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        const auto said = [&](spv::Decoration kind) { return module.memberDecoration(type, i, kind); };
        end = std::max(end, *said(spv::DecorationOffset) + extentOf(module, module.partType(type, i),
                                                                    said(spv::DecorationRowMajor).has_value(),
                                                                    said(spv::DecorationMatrixStride).value_or(0)));
    }
    return end;
}

/// As under std140: no vector straddles two rows, and all else but scalars has its rows to itself.
bool keepsToRows(const Module& module, Id type) {
    if (module.isArray(type))
        return module.decoration(type, spv::DecorationArrayStride).value_or(0) % rowBytes == 0 &&
               keepsToRows(module, module.partType(type, 0));
    const std::uint32_t count = module[type].op == spv::OpTypeStruct ? module.partCount(type) : 0;
    const auto offsetOf = [&](std::uint32_t i) { return *module.memberDecoration(type, i, spv::DecorationOffset); };
    for (std::uint32_t i = 0; i < count; ++i) {
        const Id member = module.partType(type, i);
        const std::uint32_t start = offsetOf(i) % rowBytes;
        const std::uint32_t size =
            extentOf(module, member, module.memberDecoration(type, i, spv::DecorationRowMajor).has_value());
        const bool takesRows = module.partCount(member) > 0 && module[member].op != spv::OpTypeVector;
        const bool sharesLastRow = i + 1 < count && offsetOf(i + 1) - offsetOf(i) < wholeRows(size) * rowBytes;
        if ((takesRows ? start > 0 || sharesLastRow : start + size > rowBytes) ||
            module.memberDecoration(type, i, spv::DecorationMatrixStride).value_or(rowBytes) != rowBytes ||
            !keepsToRows(module, member))
            return false;
    }
    return true;
}

/// The size that HLSL gives a type, or nothing if it would put some part of it where std140 does not.
std::optional<std::uint32_t> packedSize(const Module& module, Id type, bool isRowMajor) {
    const std::uint32_t count = module.partCount(type);
    if (module[type].op == spv::OpTypeMatrix) {
        const std::uint32_t rows = module.partCount(module.partType(type, 0));
        return ((isRowMajor ? rows : count) - 1) * rowBytes + (isRowMajor ? count : rows) * 4;
    }
    if (module.isArray(type)) {
        const auto element = packedSize(module, module.partType(type, 0), isRowMajor);
        return element ? std::optional((count - 1) * wholeRows(*element) * rowBytes + *element) : std::nullopt;
    }
    if (module[type].op != spv::OpTypeStruct)
        return std::max(count, 1U) * 4;
    std::uint32_t end = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        const Id member = module.partType(type, i);
        const auto size =
            packedSize(module, member, module.memberDecoration(type, i, spv::DecorationRowMajor).has_value());
        const bool sharesRow = module[member].op == spv::OpTypeVector || module.partCount(member) == 0;
        const std::uint32_t start =
            sharesRow && end % rowBytes + size.value_or(0) <= rowBytes ? end : wholeRows(end) * rowBytes;
        if (!size || module.memberDecoration(type, i, spv::DecorationOffset) != start)
            return std::nullopt;
        end = start + *size;
    }
    return end;
}

/// Whether another struct of the same name has its matrices the other way round. SPIRV-Cross declares only one of them.
bool hasTwin(const Module& module, Id type) {
    const auto isTwin = [&](const Instruction& other) {
        if (other.op != spv::OpTypeStruct || other.result == type ||
            module.nameOf(other.result) != module.nameOf(type) ||
            !module.memberDecoration(other.result, 0, spv::DecorationOffset))
            return false;
        for (std::uint32_t i = 0; i < module.partCount(type); ++i)
            if (module.memberDecoration(type, i, spv::DecorationRowMajor) !=
                module.memberDecoration(other.result, i, spv::DecorationRowMajor))
                return true;
        return false;
    };
    return module[type].op == spv::OpTypeStruct && !module.nameOf(type).empty() &&
           std::ranges::any_of(module.declarations, isTwin);
}

/// Turns one load from a repacked member into loads of its rows.
class Decoder {
public:
    /// `toMember` are the indices that lead from `block` to the member.
    Decoder(Builder& builder, Id block, std::span<const Id> toMember)
        : builder_(builder), module_(builder.module), block_(block), toMember_(toMember) {}

    Id load(Place place, std::span<const Id> indices, Id resultType) {
        for (; !indices.empty() && isAggregate(place.type); indices = indices.subspan(1))
            place = module_.numberOf(indices[0])
                        ? partOf(place, static_cast<std::uint32_t>(*module_.numberOf(indices[0])))
                        : elementOf(place, indices[0]);
        Id value = decode(place);
        for (; !indices.empty() && module_.numberOf(indices[0]); indices = indices.subspan(1))
            value = builder_.extract(value, static_cast<std::uint32_t>(*module_.numberOf(indices[0])));
        if (indices.empty())
            return value;
        const Id copy = builder_.temporary(module_[value].type);
        builder_.store(copy, value);
        return builder_.load(builder_.access(copy, indices, resultType));
    }

private:
    bool isAggregate(Id type) const { return module_.isArray(type) || module_[type].op == spv::OpTypeStruct; }
    std::uint32_t strideOf(Id array) const { return *module_.decoration(array, spv::DecorationArrayStride); }
    Id number(std::uint32_t value) { return module_.constant(module_.uintType(), value); }
    Id plus(Id row, Id rows) { return row == 0 ? rows : builder_.emit(spv::OpIAdd, module_.uintType(), {row, rows}); }

    Place partOf(const Place& whole, std::uint32_t index) const {
        Place part = whole;
        part.type = module_.partType(whole.type, index);
        if (module_.isArray(whole.type)) {
            part.offset += index * strideOf(whole.type);
            return part;
        }
        part.offset += *module_.memberDecoration(whole.type, index, spv::DecorationOffset);
        part.isRowMajor = module_.memberDecoration(whole.type, index, spv::DecorationRowMajor).has_value();
        part.matrixStride = module_.memberDecoration(whole.type, index, spv::DecorationMatrixStride).value_or(0);
        return part;
    }

    Place elementOf(const Place& array, Id index) {
        Place element = partOf(array, 0);
        const bool isInRows = strideOf(array.type) % rowBytes == 0;
        const Id stride = number(strideOf(array.type) / (isInRows ? rowBytes : 4));
        Id& distance = isInRows ? element.row : element.word;
        distance = plus(distance, builder_.emit(spv::OpIMul, module_.uintType(), {index, stride}));
        return element;
    }

    Id decode(const Place& place) {
        const std::uint32_t count = module_.partCount(place.type);
        std::vector<Id> parts;
        if (isAggregate(place.type)) {
            for (std::uint32_t i = 0; i < count; ++i)
                parts.push_back(decode(partOf(place, i)));
        } else if (module_[place.type].op == spv::OpTypeMatrix) {
            Place column = place;
            column.type = module_.partType(place.type, 0);
            for (std::uint32_t i = 0; i < count; ++i, column.offset += place.isRowMajor ? 4 : place.matrixStride)
                parts.push_back(decodeVector(column, place.isRowMajor ? place.matrixStride : 4));
        } else {
            return decodeVector(place, 4);
        }
        return builder_.emit(spv::OpCompositeConstruct, place.type, std::move(parts));
    }

    /// A scalar, or a vector whose components are `stride` bytes apart.
    Id decodeVector(const Place& place, std::uint32_t stride) {
        const Id uint = module_.uintType();
        std::vector<Id> words;
        for (std::uint32_t i = 0; i < module_.scalarCount(place.type); ++i) {
            const std::uint32_t offset = place.offset + i * stride;
            std::vector<Id> indices(toMember_.begin(), toMember_.end());
            if (place.word == 0) {
                indices.push_back(plus(place.row, number(offset / rowBytes)));
                indices.push_back(number(offset % rowBytes / 4));
            } else {
                const Id word = plus(place.word, number(offset / 4));
                indices.push_back(plus(place.row, builder_.emit(spv::OpUDiv, uint, {word, number(4)})));
                indices.push_back(builder_.emit(spv::OpUMod, uint, {word, number(4)}));
            }
            words.push_back(builder_.load(builder_.access(block_, indices, uint)));
        }
        const Id type = module_.vectorType(uint, module_.partCount(place.type));
        const Id bits = words.size() == 1 ? words[0] : builder_.emit(spv::OpCompositeConstruct, type, words);
        return type == place.type ? bits : builder_.emit(spv::OpBitcast, place.type, {bits});
    }

    Builder& builder_;
    Module& module_;
    Id block_;
    std::span<const Id> toMember_;
};

/// Has `decode(builder, indices, type)` give the value of each load from `variable` whose indices pass `isRepacked`.
template <typename Test, typename Decode>
void replaceLoads(Module& module, Id variable, Test isRepacked, Decode decode) {
    std::vector<Instruction*> unusedPointers;
    const Id firstNew = module.bound();
    rewriteInstructions(module, [&](Instruction& instruction, Builder& builder) {
        if (instruction.result >= firstNew || (instruction.op != spv::OpLoad && !instruction.isAccessChain()))
            return;
        const AccessPath path =
            module.pathOf(instruction.op == spv::OpLoad ? instruction.operands[0] : instruction.result);
        if (path.root->result != variable || !isRepacked(path.indices))
            return;
        if (instruction.isAccessChain())
            unusedPointers.push_back(&instruction);
        else
            builder.replaceWith(decode(builder, path.indices, instruction.type));
    });
    for (Instruction* pointer : unusedPointers)
        *pointer = {};
}

} // namespace

Id declareRows(Module& module, Id block, std::uint32_t rows) {
    const Id uint = module.uintType(), row = module.vectorType(uint, 4), length = module.constant(uint, rows);
    for (const Id id : {length, row, uint})
        module.moveToFront(id);
    Instructions& declarations = module.declarations;
    const Id array = module.insert(declarations, std::ranges::find(declarations, block, &Instruction::result),
                                   {spv::OpTypeArray, 0, 0, {row, length}});
    module.decorate(array, spv::DecorationArrayStride, rowBytes);
    return array;
}

void repackMember(Module& module, Id variable, Id block, std::uint32_t member) {
    const Id type = module.partType(block, member);
    const bool isRowMajor = module.memberDecoration(block, member, spv::DecorationRowMajor).has_value();
    const std::size_t depth = module.isArray(module.pointeeOf(variable)) ? 2 : 1;
    replaceLoads(
        module, variable,
        [&](std::span<const Id> indices) {
            return indices.size() >= depth && module.numberOf(indices[depth - 1]) == member;
        },
        [&](Builder& builder, std::span<const Id> indices, Id loaded) {
            return Decoder(builder, variable, indices.first(depth))
                .load({.type = type, .isRowMajor = isRowMajor}, indices.subspan(depth), loaded);
        });
    module[block].operands[member] = declareRows(module, block, wholeRows(extentOf(module, type, isRowMajor)));
    module.decorations.remove_if([&](const Instruction& each) {
        return each.op == spv::OpMemberDecorate && each.operands[0] == block && each.operands[1] == member &&
               each.operands[2] >= spv::DecorationRowMajor && each.operands[2] <= spv::DecorationMatrixStride;
    });
}

void repackTightBlocks(Module& module) {
    for (const Id variable : module.variables(spv::StorageClassUniform)) {
        const Id block = module.withoutArrays(module.pointeeOf(variable));
        if (!module.decoration(block, spv::DecorationBlock) || !isOf32Bits(module, block) || keepsToRows(module, block))
            continue;
        const std::size_t depth = module.isArray(module.pointeeOf(variable)) ? 1 : 0;
        replaceLoads(
            module, variable, [&](std::span<const Id> indices) { return indices.size() > depth; },
            [&](Builder& builder, std::span<const Id> indices, Id loaded) {
                std::vector<Id> toRows(indices.begin(), indices.begin() + static_cast<std::ptrdiff_t>(depth));
                toRows.push_back(module.constant(module.uintType(), 0));
                return Decoder(builder, variable, toRows).load({block}, indices.subspan(depth), loaded);
            });
        module[block].operands = {declareRows(module, block, wholeRows(extentOf(module, block, false)))};
        for (Instructions* section : {&module.names, &module.decorations})
            section->remove_if([&](const Instruction& each) {
                return (each.op == spv::OpMemberName || each.op == spv::OpMemberDecorate) && each.operands[0] == block;
            });
        module.decorations.push_back({spv::OpMemberDecorate, 0, 0, {block, 0, spv::DecorationOffset, 0}});
    }
}

void repackStructs(Module& module, Repacking repacking) {
    for (const Id variable : module.variables(spv::StorageClassUniform)) {
        const Id block = module.withoutArrays(module.pointeeOf(variable));
        for (std::uint32_t member = 0; member < module.partCount(block); ++member) {
            const Id type = module.partType(block, member);
            if (module[module.withoutArrays(type)].op == spv::OpTypeStruct &&
                module.decoration(block, spv::DecorationBlock) && isOf32Bits(module, type) &&
                *module.memberDecoration(block, member, spv::DecorationOffset) % rowBytes == 0 &&
                (repacking == Repacking::All || !packedSize(module, type, false) ||
                 containsType(module, type, [&](Id part) { return hasTwin(module, part); })))
                repackMember(module, variable, block, member);
        }
    }
}

} // namespace shaderbake::spirv
