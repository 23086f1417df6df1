#include "compile/legalize.h"

#include <algorithm>
#include <map>
#include <set>

namespace shaderbake::spirv {
namespace {

bool isAggregateType(const Module& module, Id type) {
    return module.isArray(type) || module[type].op == spv::OpTypeStruct;
}

/// OpSelect, for any type.
Id choose(Builder& builder, Id condition, Id yes, Id no) {
    const Id type = builder.module[yes].type;
    if (!isAggregateType(builder.module, type))
        return builder.emit(spv::OpSelect, type, {condition, yes, no});
    std::vector<Id> parts;
    for (std::uint32_t i = 0; i < builder.module.partCount(type); ++i) {
        const Id first = builder.extract(yes, i), second = builder.extract(no, i);
        parts.push_back(choose(builder, condition, first, second));
    }
    return builder.emit(spv::OpCompositeConstruct, type, std::move(parts));
}

/// Loads what `path` leads to, trying every value of the indices at `positions`, each of which is below its count.
Id loadBySelection(Builder& builder, AccessPath path, std::span<const std::pair<std::size_t, std::uint32_t>> positions,
                   Id type) {
    if (positions.empty())
        return builder.load(builder.access(path.root->result, path.indices, type));
    Module& module = builder.module;
    const auto [position, count] = positions[0];
    const Id index = path.indices[position];
    Id value = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        path.indices[position] = module.constant(module[index].type, i);
        const Id candidate = loadBySelection(builder, path, positions.subspan(1), type);
        value = i == 0
                    ? candidate
                    : choose(builder, builder.emit(spv::OpIEqual, module.boolType(), {index, path.indices[position]}),
                             candidate, value);
    }
    return value;
}

Id loadByParts(Builder& builder, Id pointer) {
    Module& module = builder.module;
    const Id type = module.pointeeOf(pointer);
    if (!isAggregateType(module, type))
        return builder.load(pointer);
    std::vector<Id> parts;
    for (std::uint32_t i = 0; i < module.partCount(type); ++i) {
        const Id index = module.constant(module.uintType(), i);
        parts.push_back(loadByParts(builder, builder.access(pointer, {&index, 1}, module.partType(type, i))));
    }
    return builder.emit(spv::OpCompositeConstruct, type, std::move(parts));
}

Id copyByElements(Builder& builder, Id value) {
    const Id type = builder.module[value].type;
    if (!builder.module.isArray(type))
        return value;
    std::vector<Id> elements;
    for (std::uint32_t i = 0; i < builder.module.partCount(type); ++i)
        elements.push_back(copyByElements(builder, builder.extract(value, i)));
    return builder.emit(spv::OpCompositeConstruct, type, std::move(elements));
}

/// Whether a value was loaded from a block, or is a part of one that was.
bool comesFromBlock(const Module& module, const Instruction& made) {
    if (made.op == spv::OpCompositeExtract)
        return comesFromBlock(module, module[made.operands[0]]);
    return made.op == spv::OpLoad && (module.storageOf(made.operands[0]) == spv::StorageClassUniform ||
                                      module.storageOf(made.operands[0]) == spv::StorageClassStorageBuffer);
}

} // namespace

void lowerDynamicLoads(Module& module, std::span<const Id> variables) {
    const auto isPartOfOne = [&](Id type) {
        return module[type].op != spv::OpTypeVector && std::ranges::any_of(variables, [&](Id variable) {
                   return containsType(module, module.pointeeOf(variable), [&](Id part) { return part == type; });
               });
    };
    rewriteInstructions(module, [&](Instruction& load, Builder& builder) {
        if (variables.empty() || load.op != spv::OpLoad)
            return;
        const spv::StorageClass storage = module.storageOf(load.operands[0]);
        if (storage != spv::StorageClassFunction && storage != spv::StorageClassPrivate &&
            storage != spv::StorageClassInput)
            return;
        const AccessPath path = module.pathOf(load.operands[0]);
        std::vector<std::pair<std::size_t, std::uint32_t>> positions;
        walkPath(module, module.pointeeOf(path.root->result), path.indices, [&](std::size_t at, Id type) {
            if (!module.numberOf(path.indices[at]) && isPartOfOne(type))
                positions.emplace_back(at, module.partCount(type));
            return false;
        });
        if (!positions.empty())
            builder.replaceWith(loadBySelection(builder, path, positions, load.type));
    });
}

void splitPaddedLoads(Module& module) {
    const auto isPaddedArray = [&](Id type) {
        const Id element = module.isArray(type) ? module.partType(type, 0) : 0;
        const bool isNarrow =
            element != 0 && module[element].op != spv::OpTypeStruct && !module.isArray(element) &&
            module.partCount(module[element].op == spv::OpTypeMatrix ? module.partType(element, 0) : element) < 3;
        return isNarrow && module.decoration(type, spv::DecorationArrayStride) > module.scalarCount(element) * 4;
    };
    // The values that hold such arrays, and where they came from. A uniform block can be read again at any time.
    std::map<Id, AccessPath> origins;
    rewriteInstructions(module, [&](Instruction& each, Builder& builder) {
        AccessPath path;
        if (each.op == spv::OpLoad && isAggregateType(module, each.type) &&
            module.storageOf(each.operands[0]) == spv::StorageClassUniform &&
            containsType(module, each.type, isPaddedArray))
            path = module.pathOf(each.operands[0]);
        else if (each.op == spv::OpCompositeExtract && origins.contains(each.operands[0]))
            path = origins[each.operands[0]];
        else
            return;
        for (const std::uint32_t index :
             std::span(each.operands).subspan(each.op == spv::OpLoad ? each.operands.size() : 1))
            path.indices.push_back(module.constant(module.uintType(), index));
        if (module[module.withoutArrays(each.type)].op == spv::OpTypeStruct)
            origins[each.result] = std::move(path);
        else
            builder.replaceWith(loadByParts(builder, builder.access(path.root->result, path.indices, each.type)));
    });
}

void rebuildBlockArrays(Module& module) {
    std::set<Id> usedAsValues;
    rewriteInstructions(module, [&](const Instruction& each, Builder&) {
        if (each.op == spv::OpCompositeInsert)
            usedAsValues.insert({each.operands[0], each.operands[1]});
        else if (each.op == spv::OpCompositeConstruct || each.op == spv::OpPhi || each.op == spv::OpReturnValue)
            usedAsValues.insert(each.operands.begin(), each.operands.end());
    });
    rewriteInstructions(module, [&](const Instruction& each, Builder& builder) {
        if (!usedAsValues.contains(each.result) || !comesFromBlock(module, each) || !module.isArray(each.type))
            return;
        builder.replaceWith(each.op == spv::OpLoad
                                ? loadByParts(builder, each.operands[0])
                                : copyByElements(builder, builder.emit(each.op, each.type, each.operands)));
    });
}

} // namespace shaderbake::spirv
