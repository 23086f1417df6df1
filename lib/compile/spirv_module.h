#pragma once

#include "compile/steps.h"

#include <span>

namespace shaderbake {

/// Calls `visit(opcode, operands)` for each instruction of a well-formed module.
template <typename Visit>
void forEachInstruction(const SpirvWords& module, Visit visit) {
    constexpr std::size_t headerWords = 5;
    for (std::size_t at = headerWords; at < module.size(); at += module[at] >> 16)
        visit(module[at] & 0xFFFF, std::span(module).subspan(at + 1, (module[at] >> 16) - 1));
}

} // namespace shaderbake
