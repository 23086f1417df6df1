// A SPIR-V module in a form that can be inspected and edited. It must have been valid when it was read.
#pragma once

#include "compile/steps.h"

#include <spirv.hpp>

#include <functional>
#include <list>
#include <optional>
#include <span>

namespace shaderbake::spirv {

using Id = std::uint32_t;

/// In an OpEntryPoint, after the model, the function and its name, "main".
inline constexpr std::ptrdiff_t startOfInterface = 4;

/// Calls `visit(opcode, operands)` for each instruction, without building a Module.
template <typename Visit>
void forEachInstruction(const SpirvWords& module, Visit visit) {
    constexpr std::size_t headerWords = 5;
    for (std::size_t at = headerWords; at < module.size(); at += module[at] >> 16)
        visit(module[at] & 0xFFFF, std::span(module).subspan(at + 1, (module[at] >> 16) - 1));
}

struct Instruction {
    spv::Op op = spv::OpNop;
    /// 0 where the instruction has none.
    Id type = 0, result = 0;
    /// The words after those two.
    std::vector<std::uint32_t> operands{};
    /// In the job's source, if the module was compiled with lines.
    std::uint32_t line = 0;

    bool isAccessChain() const { return op == spv::OpAccessChain || op == spv::OpInBoundsAccessChain; }
};

/// A list, so that editing it moves no instruction. A function's runs from OpFunction to OpFunctionEnd.
using Instructions = std::list<Instruction>;

/// A pointer as a variable or parameter, and the indices that lead into it.
struct AccessPath {
    const Instruction* root = nullptr;
    std::vector<Id> indices{};
};

class Module {
public:
    explicit Module(const SpirvWords& words);
    Module(const Module&) = delete;
    Module& operator=(const Module&) = delete;
    SpirvWords words() const;
    /// As in the header: 0x10300 for 1.3.
    std::uint32_t& version() { return header_[1]; }

    /// The sections before the functions, in order.
    Instructions preamble, names, decorations, declarations;
    std::vector<Instructions> functions;

    const Instruction& operator[](Id id) const { return *definitions_[id]; }
    Instruction& operator[](Id id) { return *definitions_[id]; }
    Id bound() const { return static_cast<Id>(definitions_.size()); }
    Instruction& entryPoint();
    Instructions& mainFunction();
    /// The variables outside functions that are in this storage class.
    std::vector<Id> variables(spv::StorageClass storage) const;

    /// The type that a pointer points to.
    Id pointeeOf(Id pointer) const { return (*this)[(*this)[pointer].type].operands[1]; }
    spv::StorageClass storageOf(Id pointer) const {
        return spv::StorageClass((*this)[(*this)[pointer].type].operands[0]);
    }
    AccessPath pathOf(Id pointer) const;
    /// How many members, elements, columns or components a type has. 0 for a scalar or an array of open size.
    std::uint32_t partCount(Id type) const;
    Id partType(Id type, std::uint32_t index) const;
    bool isArray(Id type) const { return (*this)[type].op == spv::OpTypeArray; }
    /// Whether a specialization constant gives its size. partCount then goes by the default.
    bool isSpecializedArray(Id type) const {
        return isArray(type) && (*this)[(*this)[type].operands[1]].op != spv::OpConstant;
    }
    Id withoutArrays(Id type) const { return isArray(type) ? withoutArrays(partType(type, 0)) : type; }
    Id scalarOf(Id type) const { return partCount(type) > 0 ? scalarOf(partType(type, 0)) : type; }
    /// How many scalars a type holds, up to a billion.
    std::uint32_t scalarCount(Id type) const;
    /// The value of a 32-bit integer or floating-point constant.
    std::optional<double> numberOf(Id id) const;

    /// The decoration's operand, or 0 for one that has none.
    std::optional<std::uint32_t> decoration(Id target, spv::Decoration kind) const;
    std::optional<std::uint32_t> memberDecoration(Id type, std::uint32_t member, spv::Decoration kind) const;
    void decorate(Id target, spv::Decoration kind, std::optional<std::uint32_t> operand = {});
    /// Whether an input or output has its location in parts, by component.
    bool sharesLocation(Id variable) const;
    std::string nameOf(Id target) const;
    void setName(Id target, std::string_view name);

    /// Adds an instruction before `position`. It gets a fresh result if its opcode has one.
    Id insert(Instructions& list, Instructions::iterator position, Instruction instruction);
    /// A declaration must come after all that it names, and before all that name it. These return `id`.
    Id moveToFront(Id id);
    Id moveToEnd(Id id);
    void removeFromInterface(Id variable);
    /// With its name, its decorations and its place in the interface. Nothing may use it.
    void removeVariable(Id variable);
    /// The type or constant with these operands, which is added if the module lacks it.
    Id declare(spv::Op op, Id type, std::vector<std::uint32_t> operands);
    Id boolType() { return declare(spv::OpTypeBool, 0, {}); }
    Id uintType() { return declare(spv::OpTypeInt, 0, {32, 0}); }
    /// The scalar itself for a count under 2.
    Id vectorType(Id scalar, std::uint32_t count);
    Id pointerType(spv::StorageClass storage, Id type) { return declare(spv::OpTypePointer, 0, {storage, type}); }
    /// A scalar or vector of `type` with every component set to these 32 bits.
    Id constant(Id type, std::uint32_t bits);
    Id null(Id type) { return declare(spv::OpConstantNull, type, {}); }

private:
    Instructions& sectionFor(spv::Op op);

    std::array<std::uint32_t, 3> header_{};
    std::vector<Instruction*> definitions_;
};

/// Calls `visit(position, type)` with the type that each index is applied to, until it returns true.
template <typename Visit>
void walkPath(const Module& module, Id type, std::span<const Id> indices, Visit visit) {
    for (std::size_t i = 0; i < indices.size() && !visit(i, type); ++i)
        type =
            module.partType(type, static_cast<std::uint32_t>(std::max(module.numberOf(indices[i]).value_or(0), 0.0)));
}

/// Whether `type`, or any type within it, passes `test`.
bool containsType(const Module& module, Id type, const std::function<bool(Id)>& test);

/// Null for a variable that is no resource, or that the job has no slots for.
const ResourceSlots* slotsOf(const Module& module, Id variable, const CompileJob& job);

/// A string operand, and the words for one.
std::string stringAt(std::span<const std::uint32_t> words);
void appendString(std::vector<std::uint32_t>& words, std::string_view text);

/// Adds instructions to a function, just before one of them.
class Builder {
public:
    Builder(Module& edited, Instructions& function, Instructions::iterator position)
        : module(edited), function_(function), position_(position) {}

    Id emit(spv::Op op, Id type, std::vector<std::uint32_t> operands) {
        return module.insert(function_, position_, {op, type, 0, std::move(operands), position_->line});
    }
    Id extract(Id composite, std::uint32_t index);
    Id load(Id pointer) { return emit(spv::OpLoad, module.pointeeOf(pointer), {pointer}); }
    void store(Id pointer, Id value) { emit(spv::OpStore, 0, {pointer, value}); }
    /// A pointer to a `type` inside `root`; `root` itself if there are no indices.
    Id access(Id root, std::span<const Id> indices, Id type);
    /// A new variable of the function.
    Id temporary(Id type);
    /// Makes the instruction at the position a copy of `value`.
    void replaceWith(Id value);

    Module& module;

private:
    Instructions& function_;
    Instructions::iterator position_;
};

/// Calls `visit(instruction, builder)` for each instruction of each function. What it adds is not visited.
template <typename Visit>
void rewriteInstructions(Module& module, Visit visit) {
    for (Instructions& function : module.functions) {
        for (auto position = function.begin(); position != function.end(); ++position) {
            Builder builder(module, function, position);
            visit(*position, builder);
        }
    }
}

} // namespace shaderbake::spirv
