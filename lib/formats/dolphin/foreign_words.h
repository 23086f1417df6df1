#pragma once

#include "formats/dolphin/shader_code.h"

namespace shaderbake::dolphin {

/// The indices of the live tokens whose spelling is not the author's to choose: GLSL's words and numbers, and the
/// `provided` words of Dolphin's interface. A name that means nothing at all is left for the compiler to report.
std::vector<std::size_t> findForeignWords(const ShaderCode& code, const std::vector<bool>& live,
                                          const WordSet& provided);

bool isBuiltinFunction(std::string_view word);
/// A keyword, or a built-in type, function or variable.
bool isReserved(std::string_view word);

} // namespace shaderbake::dolphin
