#include "archive/struct_header.h"

#include "archive/cpp_struct.h"
#include "base/strings.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// A block, and where the stages that have it bind it.
struct BoundBlock {
    BlockLayout layout;
    std::vector<std::string> places{};

    void addPlace(const Resource& resource) {
        const std::string place = resource.kind == Resource::Kind::PushConstants ? "Push constants"
                                  : resource.set > 0 ? fmt::format("Set {}, binding {}", resource.set, resource.binding)
                                                     : fmt::format("Binding {}", resource.binding);
        if (std::ranges::count(places, place) == 0)
            places.push_back(place);
    }

    std::string spell(CppScope& scope) const {
        return fmt::format("\n// {}.\n{}", join(places, ". "), toCppStruct(layout, scope));
    }
};

std::vector<std::string> defaultOf(const Uniform& uniform, const BakedProgram& program) {
    const auto parameter = std::ranges::find(program.parameters, uniform.name, &Parameter::uniform);
    return parameter != program.parameters.end() && parameter->defaultValue ? defaultNumbersOf(*parameter)
                                                                            : numbersIn(uniform.initialValue);
}

void addUniform(BlockLayout& block, const Uniform& uniform, const BakedProgram& program) {
    const BlockMember member{uniform.name,      uniform.type,        uniform.offset,      0,
                             uniform.arraySize, uniform.arrayStride, uniform.matrixStride};
    // An offset is one uniform's in every permutation, though an array's length may vary: take the longest.
    const auto known = std::ranges::find(block.members, member.offset, &BlockMember::offset);
    if (known == block.members.end())
        block.members.push_back(member);
    else if (*known != member && paddedSizeOf(*known) < paddedSizeOf(member))
        *known = member;
    else
        return;
    if (std::vector<std::string> numbers = defaultOf(uniform, program); !numbers.empty())
        block.defaults[uniform.name] = std::move(numbers);
}

/// World or Material, which has no members if no stage reads it.
BoundBlock gatheredBlockOf(const BakedProgram& program, const std::string& name) {
    BoundBlock block{{name}};
    for (const BakedStage& stage : program.stages) {
        for (const Resource& resource : stage.reflection.resources) {
            if (resource.name != name || resource.kind != Resource::Kind::UniformBlock || !resource.members.empty())
                continue;
            block.layout.size = resource.size;
            block.addPlace(resource);
            for (const Uniform& uniform : stage.reflection.uniforms)
                if (uniform.set == resource.set && uniform.binding == resource.binding)
                    addUniform(block.layout, uniform, program);
        }
    }
    return block;
}

bool holdsAll(std::span<const BlockMember> members, std::span<const BlockMember> others) {
    return std::ranges::all_of(others, [&](const BlockMember& each) { return std::ranges::count(members, each) > 0; });
}

/// Stages and permutations may declare more or less of one block. Those that disagree stay apart.
void addDeclared(std::vector<BoundBlock>& blocks, const Resource& resource) {
    const bool isStd140 = resource.kind == Resource::Kind::UniformBlock;
    const BlockLayout layout{resource.name, resource.members, isStd140,
                             isStd140 ? resource.size : glsl::roundUp(bytesOf(resource.members), 4)};
    const auto known = std::ranges::find_if(blocks, [&](const BoundBlock& other) {
        return other.layout.name == layout.name && other.layout.isStd140 == isStd140 &&
               (holdsAll(other.layout.members, layout.members) || holdsAll(layout.members, other.layout.members));
    });
    BoundBlock& block = known == blocks.end() ? blocks.emplace_back(BoundBlock{layout}) : *known;
    if (block.layout.members.size() < layout.members.size())
        block.layout = layout;
    block.addPlace(resource);
}

void addDeclared(std::vector<BoundBlock>& blocks, const BakedProgram& program, bool areShared) {
    for (const BakedStage& stage : program.stages)
        for (const Resource& resource : stage.reflection.resources)
            if (!resource.members.empty() && resource.isShared == areShared)
                addDeclared(blocks, resource);
}

std::string constantsOf(const BakedProgram& program, CppScope& scope) {
    std::vector<SpecializationConstant> constants;
    for (const BakedStage& stage : program.stages)
        for (const SpecializationConstant& constant : stage.reflection.specializationConstants)
            if (std::ranges::count(constants, constant.id, &SpecializationConstant::id) == 0)
                constants.push_back(constant);
    std::ranges::sort(constants, {}, &SpecializationConstant::id);
    return toCppStruct(constants, scope);
}

/// Only if all its stages that have one agree.
std::string workGroupSizeOf(const BakedProgram& program, CppScope& scope) {
    std::set<std::array<std::uint32_t, 3>> sizes;
    for (const BakedStage& stage : program.stages)
        if (stage.reflection.workGroupSize[0] > 0)
            sizes.insert(stage.reflection.workGroupSize);
    if (sizes.size() != 1)
        return "";
    const auto [x, y, z] = *sizes.begin();
    return fmt::format("\ninline constexpr std::uint32_t {}[3] = {{{}, {}, {}}};\n", scope.claim("workGroupSize"), x, y,
                       z);
}

std::string declarationsOf(const BakedProgram& program) {
    std::vector<BoundBlock> blocks;
    for (const char* name : {"World", "Material"})
        if (BoundBlock block = gatheredBlockOf(program, name); !block.layout.members.empty())
            blocks.push_back(std::move(block));
    std::vector<BoundBlock> declared;
    addDeclared(declared, program, false);
    std::ranges::move(declared, std::back_inserter(blocks));
    CppScope scope;
    std::string text;
    for (const BoundBlock& block : blocks)
        text += block.spell(scope);
    text += constantsOf(program, scope);
    return text + workGroupSizeOf(program, scope);
}

/// "Materials/Water.j3md:Glow@skinned" gives "Materials/Water Glow skinned". Adding a program renames no other.
std::string labelOf(const BakedProgram& program) {
    const std::size_t dot = program.file.find('.', program.file.rfind('/') + 1);
    return std::string(trim(fmt::format("{} {} {}", program.file.substr(0, dot),
                                        program.technique == "Default" ? "" : program.technique, program.signature)));
}

} // namespace

std::string toStructHeader(const Manifest& manifest, std::string_view outerNamespace) {
    std::string text = "// Written by shaderbake: edits will be lost.\n"
                       "// Each struct is a block, laid out as every target has it.\n"
                       "// Matrices are column-major unless marked, and a bool is 0 or 1.\n"
                       "#pragma once\n\n#include <cstddef>\n#include <cstdint>\n";
    CppScope scope;
    std::vector<BoundBlock> shared;
    for (const BakedProgram& program : manifest.programs) {
        addDeclared(shared, program, true);
        // The quotes keep a final backslash from continuing the comment.
        text += fmt::format("\n// From \"{}\".\nnamespace {}::{} {{\n{}\n}}\n", printable(program.file), outerNamespace,
                            scope.claim(labelOf(program)), declarationsOf(program));
    }
    for (const BoundBlock& block : shared)
        text +=
            fmt::format("\n// Shared by the programs.\nnamespace {} {{\n{}\n}}\n", outerNamespace, block.spell(scope));
    return text;
}

bool isCppNamespace(std::string_view name) {
    const std::size_t end = name.find("::");
    const std::string_view first = name.substr(0, end);
    return isIdentifier(first) && !isReservedInCpp(first) &&
           (end == std::string_view::npos || isCppNamespace(name.substr(end + 2)));
}

} // namespace shaderbake
