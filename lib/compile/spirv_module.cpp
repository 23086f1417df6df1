#include "compile/spirv_module.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace shaderbake::spirv {
namespace {

void writeInstruction(SpirvWords& words, const Instruction& instruction) {
    const std::size_t first = words.size();
    words.push_back(instruction.op);
    for (const Id id : {instruction.type, instruction.result})
        if (id != 0)
            words.push_back(id);
    words.insert(words.end(), instruction.operands.begin(), instruction.operands.end());
    words[first] |= static_cast<std::uint32_t>(words.size() - first) << 16;
}

} // namespace

Module::Module(const SpirvWords& words) : header_{words[0], words[1], words[2]}, definitions_(words[3]) {
    std::uint32_t line = 0;
    forEachInstruction(words, [&](std::uint32_t opcode, std::span<const std::uint32_t> operands) {
        const auto op = static_cast<spv::Op>(opcode);
        if (op == spv::OpLine || op == spv::OpNoLine) {
            line = op == spv::OpLine ? operands[1] : line;
            return;
        }
        bool hasResult = false, hasType = false;
        spv::HasResultAndType(op, &hasResult, &hasType);
        if (op == spv::OpFunction)
            functions.emplace_back();
        const auto rest = operands.subspan((hasType ? 1U : 0U) + (hasResult ? 1U : 0U));
        Instruction& added = (functions.empty() ? sectionFor(op) : functions.back())
                                 .emplace_back(Instruction{op,
                                                           hasType ? operands[0] : 0,
                                                           hasResult ? operands[hasType ? 1 : 0] : 0,
                                                           {rest.begin(), rest.end()},
                                                           line});
        if (hasResult)
            definitions_[added.result] = &added;
    });
}

Instructions& Module::sectionFor(spv::Op op) {
    if (op == spv::OpName || op == spv::OpMemberName)
        return names;
    if (op == spv::OpDecorate || op == spv::OpMemberDecorate)
        return decorations;
    // The first declaration is always a type.
    const bool isType = op >= spv::OpTypeVoid && op <= spv::OpTypeForwardPointer;
    return isType || !declarations.empty() ? declarations : preamble;
}

SpirvWords Module::words() const {
    SpirvWords words{header_[0], header_[1], header_[2], bound(), 0};
    for (const Instructions* section : {&preamble, &names, &decorations, &declarations})
        for (const Instruction& instruction : *section)
            writeInstruction(words, instruction);
    const auto file = std::ranges::find(preamble, spv::OpString, &Instruction::op);
    for (const Instructions& function : functions) {
        for (const Instruction& instruction : function) {
            if (file != preamble.end() && instruction.line != 0 && instruction.type != 0)
                writeInstruction(words, {spv::OpLine, 0, 0, {file->result, instruction.line, 0}});
            writeInstruction(words, instruction);
        }
    }
    return words;
}

Instruction& Module::entryPoint() {
    return *std::ranges::find(preamble, spv::OpEntryPoint, &Instruction::op);
}

Instructions& Module::mainFunction() {
    return *std::ranges::find(functions, entryPoint().operands[1], [](auto& code) { return code.front().result; });
}

std::vector<Id> Module::variables(spv::StorageClass storage) const {
    std::vector<Id> found;
    for (const Instruction& declaration : declarations)
        if (declaration.op == spv::OpVariable && declaration.operands[0] == storage)
            found.push_back(declaration.result);
    return found;
}

AccessPath Module::pathOf(Id pointer) const {
    const Instruction& made = (*this)[pointer];
    if (made.op == spv::OpCopyObject)
        return pathOf(made.operands[0]);
    if (!made.isAccessChain())
        return {&made};
    AccessPath path = pathOf(made.operands[0]);
    path.indices.insert(path.indices.end(), made.operands.begin() + 1, made.operands.end());
    return path;
}

std::uint32_t Module::partCount(Id type) const {
    const Instruction& declared = (*this)[type];
    switch (declared.op) {
    case spv::OpTypeVector:
    case spv::OpTypeMatrix:
        return declared.operands[1];
    case spv::OpTypeArray:
        if (const Instruction& length = (*this)[declared.operands[1]]; length.op == spv::OpSpecConstant)
            return length.operands[0];
        return static_cast<std::uint32_t>(numberOf(declared.operands[1]).value_or(1));
    case spv::OpTypeStruct:
        return static_cast<std::uint32_t>(declared.operands.size());
    default:
        return 0;
    }
}

Id Module::partType(Id type, std::uint32_t index) const {
    return (*this)[type].operands[(*this)[type].op == spv::OpTypeStruct ? index : 0];
}

std::uint32_t Module::scalarCount(Id type) const {
    std::uint64_t count = 0;
    if ((*this)[type].op == spv::OpTypeStruct)
        for (const Id member : (*this)[type].operands)
            count += scalarCount(member);
    else
        count = partCount(type) == 0 ? 1 : std::uint64_t{partCount(type)} * scalarCount(partType(type, 0));
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(count, 1'000'000'000));
}

std::optional<double> Module::numberOf(Id id) const {
    const Instruction& made = (*this)[id];
    if (made.op != spv::OpConstant || (*this)[made.type].operands[0] != 32)
        return std::nullopt;
    const Instruction& type = (*this)[made.type];
    if (type.op == spv::OpTypeFloat)
        return std::bit_cast<float>(made.operands[0]);
    if (type.operands[1] != 0)
        return static_cast<std::int32_t>(made.operands[0]);
    return made.operands[0];
}

std::optional<std::uint32_t> Module::decoration(Id target, spv::Decoration kind) const {
    for (const auto& [op, type, result, operands, line] : decorations)
        if (op == spv::OpDecorate && operands[0] == target && operands[1] == kind)
            return operands.size() > 2 ? operands[2] : 0;
    return std::nullopt;
}

std::optional<std::uint32_t> Module::memberDecoration(Id type, std::uint32_t member, spv::Decoration kind) const {
    for (const Instruction& each : decorations)
        if (const auto& operands = each.operands;
            each.op == spv::OpMemberDecorate && operands[0] == type && operands[1] == member && operands[2] == kind)
            return operands.size() > 3 ? operands[3] : 0;
    return std::nullopt;
}

void Module::decorate(Id target, spv::Decoration kind, std::optional<std::uint32_t> operand) {
    insert(decorations, decorations.end(), {spv::OpDecorate, 0, 0, {target, kind}});
    if (operand)
        decorations.back().operands.push_back(*operand);
}

bool Module::sharesLocation(Id variable) const {
    return std::ranges::any_of(variables(storageOf(variable)), [&](Id other) {
        return decoration(other, spv::DecorationComponent) > 0U &&
               decoration(other, spv::DecorationLocation) == decoration(variable, spv::DecorationLocation);
    });
}

std::string Module::nameOf(Id target) const {
    for (const Instruction& name : names)
        if (name.op == spv::OpName && name.operands[0] == target)
            return stringAt(std::span(name.operands).subspan(1));
    return {};
}

void Module::setName(Id target, std::string_view name) {
    names.remove_if([&](const Instruction& old) { return old.op == spv::OpName && old.operands[0] == target; });
    insert(names, names.end(), {spv::OpName, 0, 0, {target}});
    appendString(names.back().operands, name);
}

Id Module::insert(Instructions& list, Instructions::iterator position, Instruction instruction) {
    bool hasResult = false, hasType = false;
    spv::HasResultAndType(instruction.op, &hasResult, &hasType);
    assert(hasType == (instruction.type != 0));
    Instruction& added = *list.insert(position, std::move(instruction));
    if (hasResult) {
        added.result = bound();
        definitions_.push_back(&added);
    }
    return added.result;
}

Id Module::moveToFront(Id id) {
    declarations.splice(declarations.begin(), declarations, std::ranges::find(declarations, id, &Instruction::result));
    return id;
}

Id Module::moveToEnd(Id id) {
    declarations.splice(declarations.end(), declarations, std::ranges::find(declarations, id, &Instruction::result));
    return id;
}

void Module::removeFromInterface(Id variable) {
    std::vector<Id>& entry = entryPoint().operands;
    entry.erase(std::remove(entry.begin() + startOfInterface, entry.end(), variable), entry.end());
}

void Module::removeVariable(Id variable) {
    removeFromInterface(variable);
    for (Instructions* section : {&names, &decorations})
        section->remove_if([&](const Instruction& about) { return about.operands[0] == variable; });
    declarations.remove_if([&](const Instruction& each) { return each.result == variable; });
    definitions_[variable] = nullptr;
}

Id Module::declare(spv::Op op, Id type, std::vector<std::uint32_t> operands) {
    for (const Instruction& known : declarations)
        if (known.op == op && known.type == type && known.operands == operands)
            return known.result;
    return insert(declarations, declarations.end(), {op, type, 0, std::move(operands)});
}

Id Module::vectorType(Id scalar, std::uint32_t count) {
    return count < 2 ? scalar : declare(spv::OpTypeVector, 0, {scalar, count});
}

Id Module::constant(Id type, std::uint32_t bits) {
    if (partCount(type) == 0)
        return declare(spv::OpConstant, type, {bits});
    return declare(spv::OpConstantComposite, type, std::vector(partCount(type), constant(partType(type, 0), bits)));
}

bool containsType(const Module& module, Id type, const std::function<bool(Id)>& test) {
    const std::uint32_t distinctParts =
        module[type].op == spv::OpTypeRuntimeArray
            ? 1
            : std::min(module.partCount(type), module[type].op == spv::OpTypeStruct ? UINT32_MAX : 1);
    for (std::uint32_t i = 0; i < distinctParts; ++i)
        if (containsType(module, module.partType(type, i), test))
            return true;
    return test(type);
}

const ResourceSlots* slotsOf(const Module& module, Id variable, const CompileJob& job) {
    const auto found = module.storageOf(variable) == spv::StorageClassPushConstant
                           ? std::ranges::find(job.slots, Resource::Kind::PushConstants, &ResourceSlots::kind)
                           : std::ranges::find(job.slots, module.decoration(variable, spv::DecorationBinding),
                                               &ResourceSlots::binding);
    return found == job.slots.end() ? nullptr : &*found;
}

std::string stringAt(std::span<const std::uint32_t> words) {
    std::string text;
    const auto byteAt = [&](std::size_t i) { return static_cast<char>(words[i / 4] >> (i % 4 * 8)); };
    for (std::size_t i = 0; byteAt(i) != '\0'; ++i)
        text += byteAt(i);
    return text;
}

void appendString(std::vector<std::uint32_t>& words, std::string_view text) {
    const std::size_t first = words.size();
    words.resize(first + text.size() / 4 + 1);
    for (std::size_t i = 0; i < text.size(); ++i)
        words[first + i / 4] |= std::uint32_t{static_cast<unsigned char>(text[i])} << (i % 4 * 8);
}

Id Builder::extract(Id composite, std::uint32_t index) {
    return emit(spv::OpCompositeExtract, module.partType(module[composite].type, index), {composite, index});
}

Id Builder::access(Id root, std::span<const Id> indices, Id type) {
    if (indices.empty())
        return root;
    std::vector<Id> operands{root};
    operands.insert(operands.end(), indices.begin(), indices.end());
    return emit(spv::OpAccessChain, module.pointerType(module.storageOf(root), type), std::move(operands));
}

Id Builder::temporary(Id type) {
    const auto entry = std::ranges::find(function_, spv::OpLabel, &Instruction::op);
    const Id pointer = module.pointerType(spv::StorageClassFunction, type);
    return module.insert(function_, std::next(entry), {spv::OpVariable, pointer, 0, {spv::StorageClassFunction}});
}

void Builder::replaceWith(Id value) {
    position_->op = spv::OpCopyObject;
    position_->operands = {value};
}

} // namespace shaderbake::spirv
