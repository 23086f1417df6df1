#include "base/strings.h"
#include "compile/compile.h"
#include "compile/environment.h"
#include "compile/spirv_module.h"

#include <spirv-tools/libspirv.hpp>
#include <spirv.hpp>

#include <algorithm>
#include <cstring>
#include <map>

namespace shaderbake {

void validate(const SpirvWords& module, const CompileJob& job, std::vector<CompileFault>& faults) {
    spvtools::SpirvTools tools(environmentOf(job));
    std::string cause;
    tools.SetMessageConsumer(
        [&](spv_message_level_t, const char*, const spv_position_t&, const char* message) { cause = message; });
    spvtools::ValidatorOptions options;
    options.SetFriendlyNames(false);
    // glslang allows such a layout only where the author asks for it.
    options.SetScalarBlockLayout(job.isAsAuthored);
    if (!tools.Validate(module.data(), module.size(), options))
        faults.push_back({.kind = CompileFault::Kind::InvalidSpirv, .text = cause.substr(0, cause.find('\n'))});
}

UsedSlots findUsedSlots(const SpirvWords& module) {
    UsedSlots used;
    std::map<std::uint32_t, std::uint32_t> locations;
    spirv::forEachInstruction(module, [&](std::uint32_t opcode, std::span<const std::uint32_t> operands) {
        if (opcode == spv::OpDecorate && operands[1] == spv::DecorationBinding)
            used.bindings.push_back(operands[2]);
        else if (opcode == spv::OpDecorate && operands[1] == spv::DecorationLocation)
            locations[operands[0]] = operands[2];
        else if (opcode == spv::OpVariable && operands[2] == spv::StorageClassInput && locations.contains(operands[1]))
            used.inputLocations.push_back(locations[operands[1]]);
    });
    std::ranges::sort(used.bindings);
    std::ranges::sort(used.inputLocations);
    return used;
}

std::string disassemble(std::string_view spirv) {
    SpirvWords module(spirv.size() / sizeof(std::uint32_t));
    std::memcpy(module.data(), spirv.data(), module.size() * sizeof(std::uint32_t));
    std::string text;
    spvtools::SpirvTools(SPV_ENV_UNIVERSAL_1_6)
        .Disassemble(module, &text,
                     SPV_BINARY_TO_TEXT_OPTION_FRIENDLY_NAMES | SPV_BINARY_TO_TEXT_OPTION_INDENT |
                         SPV_BINARY_TO_TEXT_OPTION_NO_HEADER);
    return text;
}

} // namespace shaderbake
