// The last changes to a module before it becomes an object.
#include "compile/spirv_module.h"

#include <algorithm>
#include <map>

namespace shaderbake {
namespace {

void appendInstruction(SpirvWords& words, std::uint32_t opcode, std::span<const std::uint32_t> operands) {
    words.push_back(static_cast<std::uint32_t>(operands.size() + 1) << 16 | opcode);
    words.insert(words.end(), operands.begin(), operands.end());
}

/// An instruction holds 65,535 words, so a long text goes on in others. It is never cut inside a character.
void appendSource(SpirvWords& words, std::vector<std::uint32_t> operands, std::string_view text) {
    constexpr std::size_t mostBytes = 200'000;
    spv::Op op = spv::OpSource;
    do {
        std::size_t size = std::min(text.size(), mostBytes);
        while (size < text.size() && (text[size] & 0xC0) == 0x80)
            ++size;
        spirv::appendString(operands, text.substr(0, size));
        appendInstruction(words, std::exchange(op, spv::OpSourceContinued), std::exchange(operands, {}));
        text.remove_prefix(size);
    } while (!text.empty());
}

} // namespace

void rebind(SpirvWords& module, std::span<const ResourceSlots> slots) {
    std::map<spirv::Id, const ResourceSlots*> byVariable;
    spirv::forEachInstruction(module, [&](std::uint32_t opcode, std::span<const std::uint32_t> operands) {
        if (opcode == spv::OpDecorate && operands[1] == spv::DecorationBinding)
            if (const auto found = std::ranges::find(slots, operands[2], &ResourceSlots::binding); found != slots.end())
                byVariable[operands[0]] = &*found;
    });
    spirv::forEachInstruction(module, [&](std::uint32_t opcode, std::span<const std::uint32_t> operands) {
        const auto found = opcode == spv::OpDecorate ? byVariable.find(operands[0]) : byVariable.end();
        if (found == byVariable.end())
            return;
        const auto at = static_cast<std::size_t>(operands.data() - module.data()) + 2;
        if (operands[1] == spv::DecorationBinding)
            module[at] = found->second->vulkanBinding;
        else if (operands[1] == spv::DecorationDescriptorSet)
            module[at] = found->second->vulkanSet;
    });
}

SpirvWords withAuthorsSource(const SpirvWords& module, const DebugInfo& debug) {
    constexpr std::size_t boundAt = 3, headerWords = 5;
    SpirvWords words(module.begin(), module.begin() + headerWords);
    const spirv::Id firstFile = words[boundAt];
    words[boundAt] += static_cast<std::uint32_t>(debug.files.size());
    spirv::forEachInstruction(module, [&](std::uint32_t opcode, std::span<const std::uint32_t> operands) {
        if (opcode == spv::OpSource) {
            for (spirv::Id id = firstFile; const DebugInfo::File& file : debug.files) {
                std::vector<std::uint32_t> name{id};
                spirv::appendString(name, file.name);
                appendInstruction(words, spv::OpString, name);
                appendSource(words, {operands[0], operands[1], id++}, file.text);
            }
        } else if (opcode == spv::OpLine) {
            const std::size_t line = operands[1] - 1;
            if (line < debug.lineOfLine.size() && debug.lineOfLine[line] > 0)
                appendInstruction(words, opcode,
                                  std::array{firstFile + debug.fileOfLine[line], debug.lineOfLine[line], 0U});
        } else if (opcode != spv::OpSourceContinued && opcode != spv::OpModuleProcessed) {
            appendInstruction(words, opcode, operands);
        }
    });
    return words;
}

} // namespace shaderbake
