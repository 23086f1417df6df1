// Our own preprocessor, because equal stages must be found, and their declarations read, before a compiler starts.
#pragma once

#include "glsl/language.h"
#include "glsl/script.h"

namespace shaderbake::glsl {

struct Define {
    std::string name;
    std::string text = "1";
    bool operator==(const Define&) const = default;
};

struct Extension {
    Token name;
    std::string_view behavior;
};

/// Points into the Script and the macros it was made from.
struct Preprocessed {
    std::vector<Token> tokens;
    std::vector<Extension> extensions;
    /// Indices into Script::sections() of the branches that were entered, in order.
    std::vector<std::size_t> branches;
    /// The `#pragma STDGL invariant(all)`, if there is one.
    std::optional<Token> invariantAll;
    /// The word of each `#pragma use_...`, by which glslang chooses how to write SPIR-V.
    std::vector<Token> spirvPragmas;
    /// The #version lines that were reached.
    std::vector<Tokens> versionLines;
    Spellings spellings;
};

/// A front end leaves `#shaderbake_missing "path"` where it could not paste a file. It is an error only if reached.
inline constexpr std::string_view missingIncludeDirective = "shaderbake_missing";

/// What a compiler defines by itself. `extensions` are those that the format's drivers usually offer.
std::vector<Define> builtinDefines(Version version, std::span<const std::string> extensions);

/// #line and other pragmas are dropped.
Preprocessed preprocess(const Script& script, MacroTable macros, PreprocessorRules rules, Diagnostics& diagnostics);

/// The value of an #if expression, or of a part of one. False after reporting a fault.
bool evaluateCondition(Tokens expression, const Script& script, const MacroTable& macros, PreprocessorRules rules,
                       Diagnostics& diagnostics);

} // namespace shaderbake::glsl
