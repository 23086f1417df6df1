// What an engine may do to a stage before a driver sees it.
#pragma once

#include "glsl/preprocessor.h"

namespace shaderbake::glsl {

struct ExtensionAlias {
    std::string extension;
    /// Those that stand in for it, separated by spaces. With none, it is dropped.
    std::string replacements;
};

struct Repairs {
    /// A function that nothing else names is dropped, so that faults in it never show.
    bool dropsUnusedFunctions = false;
    std::vector<ExtensionAlias> extensionAliases{};
};

/// Offsets in a Script's text.
struct TextRange {
    std::uint32_t begin, end;
};

/// Also drops each declaration that starts at one of the offsets `fallbacks`, if another declares the same name.
/// Returns where the dropped functions were, in order.
std::vector<TextRange> repair(Preprocessed& stage, const Repairs& repairs, std::span<const std::uint32_t> fallbacks);

} // namespace shaderbake::glsl
