#include "compile/renamer.h"

#include "glsl/token.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::spirv {
namespace {

std::size_t textOffset(const Instruction& name) {
    return name.op == spv::OpMemberName ? 2 : 1;
}

/// SPIRV-Cross writes each run of underscores as one.
std::string withSingleUnderscores(std::string name) {
    name.erase(std::unique(name.begin(), name.end(), [](char a, char b) { return a == '_' && b == '_'; }), name.end());
    return name;
}

} // namespace

Renamer::Renamer(Module& module, const Vocabulary& vocabulary) : module_(module), vocabulary_(vocabulary) {
    for (Instruction& instruction : module.names) {
        const spv::Op named = module[instruction.operands[0]].op;
        const std::string text = stringAt(std::span(instruction.operands).subspan(textOffset(instruction)));
        // A function's name is followed by its signature.
        names_.push_back({&instruction,
                          instruction.op == spv::OpMemberName ? NameRole::Member
                          : named == spv::OpFunction          ? NameRole::Function
                          : named == spv::OpTypeStruct        ? NameRole::Type
                                                              : NameRole::Variable,
                          text.substr(0, text.find('('))});
        if (names_.back().role != NameRole::Member)
            taken_.insert(withSingleUnderscores(names_.back().text));
    }
    std::map<std::string, std::string> newTypeNames;
    for (Name& name : names_)
        if (vocabulary.isReserved(name.text, name.role))
            renameAlike(name, newTypeNames);
    for (const auto storage :
         {spv::StorageClassInput, spv::StorageClassOutput, spv::StorageClassUniform, spv::StorageClassUniformConstant})
        for (const Id variable : module.variables(storage))
            separateJoinedNames(variable, storage);
    // Last, as these may get their names back.
    for (Name& name : names_) {
        if (name.role != NameRole::Member && vocabulary.mayBeWritten(name.text)) {
            suspects_.push_back(name);
            renameAlike(name, newTypeNames);
        }
    }
}

void Renamer::rename(Name& name) {
    const std::string stem = withSingleUnderscores(name.text + "_");
    const auto isTaken = [&](const std::string& text) {
        // No name may start with it either, as then a name that is joined from it could be taken.
        const auto next = taken_.lower_bound(text);
        return (next != taken_.end() && next->starts_with(text)) ||
               std::ranges::find(names_, text, &Name::text) != names_.end();
    };
    std::string text = stem + "1";
    for (int number = 2; isTaken(text); ++number)
        text = stem + std::to_string(number);
    name.text = std::move(text);
    write(name);
}

void Renamer::renameAlike(Name& name, std::map<std::string, std::string>& newTypeNames) {
    if (name.role != NameRole::Type)
        return rename(name);
    // A struct has a type for each layout. SPIRV-Cross tells by their name that they are one, and orders them by that.
    std::string& shared = newTypeNames[name.text];
    if (shared.empty()) {
        rename(name);
        shared = name.text;
    } else {
        name.text = shared;
        write(name);
    }
}

void Renamer::write(const Name& name) {
    name.instruction->operands.resize(textOffset(*name.instruction));
    appendString(name.instruction->operands, name.text);
    if (name.role != NameRole::Member)
        taken_.insert(name.text);
}

Renamer::Name* Renamer::nameOf(Id target) {
    const auto found = std::ranges::find_if(names_, [&](const Name& name) {
        return name.role != NameRole::Member && name.instruction->operands[0] == target;
    });
    return found == names_.end() || found->text.empty() ? nullptr : &*found;
}

void Renamer::addFlattenedNames(const std::string& stem, Id type, bool recurses,
                                std::vector<std::string>& joined) const {
    const auto add = [&](const std::string& part, std::uint32_t index) {
        joined.push_back(withSingleUnderscores(fmt::format("{}_{}", stem, part)));
        if (recurses)
            addFlattenedNames(std::string(joined.back()), module_.partType(type, index), true, joined);
    };
    if (module_[type].op == spv::OpTypeMatrix || module_.isArray(type))
        for (std::uint32_t i = 0; i < module_.partCount(type); ++i)
            add(std::to_string(i), i);
    for (const Name& member : names_)
        if (member.role == NameRole::Member && member.instruction->operands[0] == type)
            add(member.text, member.instruction->operands[1]);
}

void Renamer::separateJoinedNames(Id variable, spv::StorageClass storage) {
    const Id type = module_.pointeeOf(variable);
    const bool isVarying = storage == spv::StorageClassInput || storage == spv::StorageClassOutput;
    const bool isBlock = module_.decoration(type, spv::DecorationBlock).has_value();
    Name* name = nameOf(isVarying && isBlock && vocabulary_.flattensByTypeName ? type : variable);
    if (!name || name->text.starts_with("gl_"))
        return;
    for (;; rename(*name)) {
        std::vector<std::string> joined;
        if (module_[module_.withoutArrays(type)].op == spv::OpTypeSampledImage)
            joined.push_back(withSingleUnderscores(
                fmt::format("{}{}{}", vocabulary_.samplerPrefix, name->text, vocabulary_.samplerSuffix)));
        else if (isVarying || (isBlock && vocabulary_.flattensByTypeName))
            addFlattenedNames(name->text, type, isVarying, joined);
        if (std::ranges::none_of(joined, [&](const std::string& each) {
                return taken_.contains(each) || vocabulary_.isReserved(each, NameRole::Joined);
            })) {
            taken_.insert(joined.begin(), joined.end());
            return;
        }
    }
}

bool Renamer::restoreHarmless(std::string_view translation) {
    if (suspects_.empty())
        return false;
    std::set<std::string_view> used;
    const std::vector<glsl::Token> tokens = glsl::tokenize(translation);
    for (std::size_t i = 1; i < tokens.size(); ++i)
        if (tokens[i].isIdentifier() && !tokens[i - 1].is('.'))
            used.insert(tokens[i].text);
    std::erase_if(suspects_, [&](const Name& name) { return used.contains(name.text); });
    for (const Name& name : suspects_)
        write(name);
    return !std::exchange(suspects_, {}).empty();
}

} // namespace shaderbake::spirv
