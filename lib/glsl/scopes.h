// Ties each name in GLSL to its declaration, without parsing expressions or knowing types.
// It works before preprocessing too: every branch of a conditional counts.
#pragma once

#include "glsl/token.h"

namespace shaderbake::glsl {

struct Symbol {
    enum class Kind { Variable, Parameter, Member, Function, Struct, Macro };

    std::string_view name;
    Kind kind;
    /// The token that declares it.
    std::size_t token;
    /// 0 at file scope, 1 directly in a function.
    std::size_t depth;
    std::string_view type;
    /// A uniform, input or output.
    bool isInterface;
};

/// A function with a body. The numbers are token indices.
struct Function {
    std::string_view name;
    std::size_t first, nameToken, open, close;
};

struct Names {
    /// In `meanings`, where it holds no index into `symbols`: a name that this code does not declare,
    static constexpr std::int32_t undeclared = -1;
    /// and anything else: punctuation, members and swizzles, a macro's parameters, the words of layout(...).
    static constexpr std::int32_t notAName = -2;

    std::vector<Symbol> symbols;
    std::vector<Function> functions;
    /// One for each token.
    std::vector<std::int32_t> meanings;

    const Symbol* symbolAt(std::size_t token) const {
        return meanings[token] >= 0 ? &symbols[static_cast<std::size_t>(meanings[token])] : nullptr;
    }
    /// Keywords and built-ins are undeclared too.
    bool isUndeclared(std::size_t token) const { return meanings[token] == undeclared; }
    bool isName(std::size_t token) const { return meanings[token] != notAName; }
};

Names resolveNames(Tokens tokens);

/// The types of a function's parameters, as in "vec3,float".
std::string parameterTypes(Tokens tokens, std::size_t nameToken);

/// Whether `symbol` is a variable, and the statement that declares it has that qualifier.
bool isDeclaredWith(Tokens tokens, const Symbol& symbol, std::string_view qualifier);

/// Whether the name at `index`, with any subscripts and members after it, is assigned to or stepped.
bool isAssignedAt(Tokens tokens, std::size_t index);

} // namespace shaderbake::glsl
