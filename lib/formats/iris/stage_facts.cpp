#include "formats/iris/stage_facts.h"

#include "base/strings.h"
#include "formats/iris/buffers.h"
#include "glsl/items.h"
#include "glsl/memory_layout.h"
#include "glsl/reachability.h"

#include <algorithm>

namespace shaderbake::iris {
namespace {

using glsl::Packing;
using glsl::Tokens;

/// The function whose first argument starts at `index`, or nothing.
std::string_view calleeAt(Tokens code, std::size_t index) {
    return index >= 2 && code[index - 1].is('(') ? code[index - 2].text : "";
}

Access accessOfImage(Tokens code, std::size_t index, const glsl::Declaration& declaration) {
    const std::string_view callee = calleeAt(code, index);
    if (callee.starts_with("imageAtomic"))
        return {true, true, true};
    if (isOneOf(callee, "imageLoad imageStore imageSize"))
        return {callee == "imageLoad", callee == "imageStore", callee == "imageSize"};
    const auto lacks = [&](std::string_view word) {
        return std::ranges::count(declaration.qualifiers, word, &glsl::Token::text) == 0;
    };
    return {lacks("writeonly"), lacks("readonly"), false};
}

Access accessOfMember(Tokens code, std::size_t index) {
    if (calleeAt(code, index).starts_with("atomic"))
        return {true, true, true};
    std::size_t end = index + 1;
    while (end + 1 < code.size() && (code[end].is('.') || code[end].is('[')))
        end = code[end].is('.') ? end + 2 : glsl::closingBracket(code, end) + 1;
    if (end >= code.size() || (code[end].is('(') && code[end - 1].is("length")))
        return {};
    return {!code[end].is('='), glsl::isAssignedAt(code, index), false};
}

class FactFinder {
public:
    explicit FactFinder(const glsl::Unit& unit) : unit_(unit), code_(unit.code) {}

    StageFacts run() {
        for (const glsl::Declaration& declaration : unit_.declarations)
            readDeclaration(declaration);
        facts_.sharedBytes = unit_.io.workGroup.paddedSharedBytes;
        facts_.sharedAt = unit_.io.workGroup.largestShared;
        return std::move(facts_);
    }

private:
    void readDeclaration(const glsl::Declaration& declaration) {
        using enum glsl::Variable::Kind;
        const glsl::Variable& variable = unit_.io.variables[declaration.firstVariable];
        if (variable.kind == Output)
            facts_.outputs.push_back(variable);
        else if (variable.kind == Texture && variable.reached)
            facts_.uses.push_back({.variable = variable, .access = {true, false, false}});
        else if (variable.kind == Image && variable.reached)
            readImage(declaration, variable);
        else if (variable.kind == StorageBuffer)
            readBlock(declaration, variable);
    }

    void readImage(const glsl::Declaration& declaration, const glsl::Variable& variable) {
        ResourceUse& use = facts_.uses.emplace_back(ResourceUse{variable});
        for (const std::string& item : declaration.layout)
            use.format = TextureFormat::parse(item) ? item : use.format;
        for (const std::size_t index : mentionsOf(declaration.name.text))
            use.access.add(accessOfImage(code_, index, declaration));
    }

    void readBlock(const glsl::Declaration& declaration, const glsl::Variable& variable) {
        if (!variable.reached)
            return;
        const std::uint64_t bytes = glsl::bytesOfBlock(
            variable.type, std::ranges::count(declaration.layout, "std140") > 0 ? Packing::Std140 : Packing::Std430);
        const std::string_view instance = declaration.name.text;
        for (const glsl::DeclarationSyntax& member : glsl::membersOf(declaration.members)) {
            for (const glsl::Declarator& declarator : member.declarators) {
                ResourceUse use{.variable = variable, .member = std::string(declarator.name.text), .bytes = bytes};
                for (const std::size_t index : mentionsOf(instance.empty() ? declarator.name.text : instance))
                    if (instance.empty() || (index + 2 < code_.size() && code_[index + 2].is(use.member)))
                        use.access.add(accessOfMember(code_, index));
                if (use.access.any())
                    facts_.uses.push_back(std::move(use));
            }
        }
    }

    /// Where code that main can reach names something that the code does not declare.
    const std::vector<std::size_t>& mentionsOf(std::string_view name) {
        if (!std::exchange(hasMentions_, true)) {
            const glsl::Names names = glsl::resolveNames(code_);
            const std::vector<bool> isReachable = glsl::findReachable(code_, names);
            for (std::size_t i = 0; i < code_.size(); ++i)
                if (isReachable[i] && names.isUndeclared(i))
                    mentions_[code_[i].text].push_back(i);
        }
        return mentions_[name];
    }

    const glsl::Unit& unit_;
    Tokens code_;
    StageFacts facts_;
    std::unordered_map<std::string_view, std::vector<std::size_t>> mentions_;
    bool hasMentions_ = false;
};

} // namespace

void Access::add(Access other) {
    *this = {reads || other.reads, writes || other.writes, isAtomic && other.isAtomic};
}

StageFacts findStageFacts(glsl::Preprocessed preprocessed, const MappedText& source, glsl::Stage stage) {
    constexpr glsl::Version newest{460};
    Diagnostics ignored;
    const glsl::Unit unit = glsl::analyze(std::move(preprocessed), source, {stage, newest, {newest, true}}, ignored);
    return FactFinder(unit).run();
}

} // namespace shaderbake::iris
