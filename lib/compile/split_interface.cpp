#include "compile/legalize.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace shaderbake::spirv {
namespace {

/// What the pieces of a variable inherit from it.
constexpr std::array pieceQualifiers{spv::DecorationFlat, spv::DecorationNoPerspective, spv::DecorationCentroid,
                                     spv::DecorationSample, spv::DecorationInvariant};

/// A scalar or vector within an input or output.
struct Piece {
    Id variable;
    std::vector<Id> indices;
    Id type;
    std::uint32_t component;
    std::set<spv::Decoration> qualifiers;
};

class InterfaceSplitter {
public:
    InterfaceSplitter(Module& module, spv::StorageClass storage) : module_(module), storage_(storage) {}

    std::vector<Id> run(const std::function<bool(Id)>& isAwkward) {
        std::vector<Id> chosen = module_.variables(storage_);
        std::erase_if(chosen,
                      [&](Id id) { return !module_.decoration(id, spv::DecorationLocation) || !isAwkward(id); });
        for (const Id variable : chosen) {
            Piece whole{variable,
                        {},
                        module_.pointeeOf(variable),
                        module_.decoration(variable, spv::DecorationComponent).value_or(0),
                        {}};
            for (const spv::Decoration kind : pieceQualifiers)
                if (module_.decoration(variable, kind))
                    whole.qualifiers.insert(kind);
            std::uint32_t location = *module_.decoration(variable, spv::DecorationLocation);
            collect(whole, location);
        }
        for (const Id variable : chosen)
            makePrivate(variable);
        for (const auto& [location, pieces] : piecesByLocation_)
            addVariable(location, pieces);
        return chosen;
    }

private:
    void collect(const Piece& piece, std::uint32_t& location) {
        if (module_[piece.type].op == spv::OpTypeVector || module_.partCount(piece.type) == 0) {
            piecesByLocation_[location++].push_back(piece);
            return;
        }
        for (std::uint32_t i = 0; i < module_.partCount(piece.type); ++i) {
            Piece part = piece;
            part.indices.push_back(module_.constant(module_.uintType(), i));
            part.type = module_.partType(piece.type, i);
            for (const spv::Decoration kind : pieceQualifiers)
                if (module_.memberDecoration(piece.type, i, kind))
                    part.qualifiers.insert(kind);
            collect(part, location);
        }
    }

    void makePrivate(Id variable) {
        const Id type = module_.withoutArrays(module_.pointeeOf(variable));
        const bool isBlock = module_.decoration(type, spv::DecorationBlock).has_value();
        module_.decorations.remove_if([&](const Instruction& decoration) {
            return decoration.operands[0] == variable || (isBlock && decoration.operands[0] == type);
        });
        module_.removeFromInterface(variable);

        const auto retype = [&](Instruction& pointer) {
            pointer.type = module_.pointerType(spv::StorageClassPrivate, module_.pointeeOf(pointer.result));
        };
        retype(module_[variable]);
        module_[variable].operands[0] = spv::StorageClassPrivate;
        // Its new type may have been declared after it.
        module_.moveToEnd(variable);
        rewriteInstructions(module_, [&](Instruction& instruction, Builder&) {
            if (instruction.isAccessChain() && module_.pathOf(instruction.result).root->result == variable)
                retype(instruction);
        });
    }

    void addVariable(std::uint32_t location, const std::vector<Piece>& pieces) {
        std::uint32_t width = 0;
        for (const Piece& piece : pieces)
            width = std::max(width, piece.component + module_.scalarCount(piece.type));
        const Id type = module_.vectorType(module_.scalarOf(pieces[0].type), width);
        const Id pointer = module_.pointerType(storage_, type);
        const Id variable =
            module_.insert(module_.declarations, module_.declarations.end(), {spv::OpVariable, pointer, 0, {storage_}});
        module_.setName(variable, fmt::format("shaderbake{}{}", isInput() ? "Input" : "Output", location));
        module_.decorate(variable, spv::DecorationLocation, location);
        for (const spv::Decoration kind : pieces[0].qualifiers)
            module_.decorate(variable, kind);
        module_.entryPoint().operands.push_back(variable);

        Instructions& main = module_.mainFunction();
        for (auto position = main.begin(); position != main.end(); ++position) {
            const bool isStart =
                position->op != spv::OpVariable && position->op != spv::OpLabel && position != main.begin();
            if (isInput() ? !isStart : position->op != spv::OpReturn)
                continue;
            Builder builder(module_, main, position);
            for (const Piece& piece : pieces)
                copy(piece, variable, builder);
            if (isInput())
                break;
        }
    }

    void copy(const Piece& piece, Id variable, Builder& builder) {
        const auto transfer = [&](Id inner, Id outer) {
            builder.store(isInput() ? inner : outer, builder.load(isInput() ? outer : inner));
        };
        const Id inner = builder.access(piece.variable, piece.indices, piece.type);
        if (piece.type == module_.pointeeOf(variable))
            return transfer(inner, variable);
        const auto componentOf = [&](Id pointer, std::uint32_t index) {
            const Id constant = module_.constant(module_.uintType(), index);
            const bool isScalar = module_.partCount(module_.pointeeOf(pointer)) == 0;
            return isScalar ? pointer : builder.access(pointer, {&constant, 1}, module_.scalarOf(piece.type));
        };
        for (std::uint32_t i = 0; i < module_.scalarCount(piece.type); ++i) {
            const Id component = componentOf(inner, i);
            transfer(component, componentOf(variable, piece.component + i));
        }
    }

    bool isInput() const { return storage_ == spv::StorageClassInput; }

    Module& module_;
    spv::StorageClass storage_;
    std::map<std::uint32_t, std::vector<Piece>> piecesByLocation_;
};

} // namespace

std::vector<Id> splitInterface(Module& module, const std::function<bool(Id)>& isAwkward) {
    InterfaceSplitter(module, spv::StorageClassOutput).run(isAwkward);
    return InterfaceSplitter(module, spv::StorageClassInput).run(isAwkward);
}

} // namespace shaderbake::spirv
