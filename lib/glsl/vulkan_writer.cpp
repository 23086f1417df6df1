#include "base/strings.h"
#include "glsl/modernize.h"
#include "glsl/reachability.h"
#include "glsl/unit_writer.h"
#include "glsl/vulkan_source.h"
#include "glsl/writes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::glsl {
namespace {

struct Member {
    const Placement* placement;
    const Variable* variable;
    const Declaration* declaration;

    std::uint32_t offset() const { return placement->number.value(); }
    std::uint32_t size() const { return std140Of(variable->type).size; }
};

class VulkanWriter final : UnitWriter {
public:
    VulkanWriter(Unit& written, std::span<const Placement> given) : UnitWriter(written, given) {}

    Output run(ClipSpace clipSpace) {
        output.directives.emplace_back(unit.dialect.version.directive(), Token{});
        addAuthorsExtensions();
        addInvariantPragma();
        writeBlocks();
        const std::size_t codeStart = output.tokens.size();
        writeCode();
        replaceUnwrittenDepth();
        for (Token& token : output.tokens)
            token.text = token.is("gl_VertexID")     ? "gl_VertexIndex"
                         : token.is("gl_InstanceID") ? "gl_InstanceIndex"
                                                     : token.text;
        if (clipSpace == ClipSpace::FromOpenGl)
            convertClipSpace(codeStart);
        return std::move(output);
    }

private:
    /// Vulkan has gl_FragDepth only in a stage that writes it. In any other, the depth is the rasteriser's.
    void replaceUnwrittenDepth() {
        const Tokens code = output.tokens;
        if (unit.stage != Stage::Fragment || std::ranges::count(code, "gl_FragDepth", &Token::text) == 0)
            return;
        const Names names = resolveNames(code);
        const std::vector<bool> isReachable = findReachable(code, names);
        const auto isDeclaredAt = [&](std::size_t i) { return names.symbolAt(i) && names.symbolAt(i)->token == i; };
        bool isRead = false;
        for (std::size_t i = 0; i < code.size(); ++i) {
            if (!code[i].is("gl_FragDepth") || isDeclaredAt(i))
                continue;
            if (mayBeWrittenAt(code, names, i))
                return;
            isRead = isRead || isReachable[i];
        }
        if (!isRead)
            return;
        std::vector<Token> result;
        for (std::size_t i = 0; i < code.size(); ++i) {
            if (!code[i].is("gl_FragDepth")) {
                result.push_back(code[i]);
            } else if (!isDeclaredAt(i)) {
                unit.spellings.append(result, "gl_FragCoord.z", code[i]);
            } else {
                // As in `layout(depth_less) out float gl_FragDepth;`, which goes with its semicolon.
                while (!result.empty() && !isOneOf(result.back().text, "; }"))
                    result.pop_back();
                ++i;
            }
        }
        output.tokens = std::move(result);
    }

    /// Each block has only the members that this stage names, at their program-wide offsets,
    /// so that a stage does not change when another gains a uniform.
    void writeBlocks() {
        std::vector<Member> members;
        for (const Declaration& declaration : unit.declarations)
            for (std::size_t i = declaration.firstVariable; i < declaration.firstVariable + declaration.variableCount;
                 ++i)
                if (unit.io.variables[i].kind == Variable::Kind::Value && unit.io.variables[i].mentioned)
                    members.push_back({&placements[i], &unit.io.variables[i], &declaration});
        std::ranges::sort(members, {},
                          [](const Member& m) { return std::pair(m.placement->blockBinding, m.placement->number); });

        for (std::size_t i = 0; i < members.size(); ++i) {
            const auto& [placement, variable, declaration] = members[i];
            const Token& name = declaration->name;
            if (i == 0 || members[i - 1].placement->blockBinding != placement->blockBinding)
                write(fmt::format("layout(std140, binding = {}) uniform {} {{", placement->blockBinding,
                                  blockName(*placement)),
                      name);
            else
                bridgeGap(members[i - 1], members[i]);
            write(fmt::format("layout(offset = {}) {} {}{};", placement->number.value(), variable->type.name,
                              variable->identifier(), variable->type.brackets()),
                  name);
            if (i + 1 == members.size() || members[i + 1].placement->blockBinding != placement->blockBinding)
                write("};", name);
        }
    }

    /// For HLSL, SPIRV-Cross asks whether a member would straddle a 16-byte row if it came right after the last one,
    /// and if so refuses it anywhere but at the start of a row. A filler just before it makes that question fair.
    void bridgeGap(const Member& last, const Member& next) {
        if (next.offset() % 16 == 8 && next.size() == 8 && last.offset() + last.size() <= next.offset() - 8)
            write(fmt::format("layout(offset = {}) float {};", next.offset() - 4,
                              unusedName(unit, "before_" + next.variable->identifier())),
                  next.declaration->name);
    }

    /// Named for the stage, because OpenGL and Metal libraries refuse two blocks of one name that differ.
    std::string_view blockName(const Placement& placement) {
        constexpr std::array stages{"Vertex", "TessControl", "TessEvaluation", "Geometry", "Fragment", "Compute"};
        return unusedName(unit, fmt::format("{}{}", stages[static_cast<std::size_t>(unit.stage)], placement.blockName));
    }

    void writeDeclaration(const Declaration& declaration, const Variable& variable,
                          const Placement& placement) override {
        using enum Variable::Kind;
        std::vector<std::string> layout = declaration.layout;
        if (variable.kind == Input || variable.kind == Output) {
            if (!placement.number)
                return declareUnconnected(declaration, variable);
            // Each varying has locations of its own, so only what faces the engine shares one by component.
            if (!facesEngine(variable))
                removeComponent(layout);
            layout.push_back(fmt::format("location = {}", *placement.number));
            return declare(withInterpolation(declaration, variable, placement), layout,
                           variable.kind == Input ? "in" : "out");
        }
        if (!variable.mentioned)
            return;
        if (!declaration.assembly.empty()) {
            write(fmt::format("{} {}{} = {};", declaration.type.text, declaration.name.text, declaration.dimensions,
                              declaration.assembly),
                  declaration.name);
        } else if (variable.kind != Value) {
            std::erase_if(layout, [](const std::string& item) { return item == "shared" || item == "packed"; });
            layout.push_back(fmt::format("binding = {}", placement.number.value()));
            declare(declaration, layout, variable.kind == StorageBuffer ? "buffer" : "uniform");
        }
    }
};

} // namespace

Output writeVulkan(Unit& unit, std::span<const Placement> placements, ClipSpace clipSpace) {
    if (unit.isAsAuthored)
        return writeAsAuthored(unit, placements, clipSpace);
    return VulkanWriter(unit, placements).run(clipSpace);
}

} // namespace shaderbake::glsl
