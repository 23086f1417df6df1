// Arrays that are declared with no size, and take it from a later declaration or from their highest constant index.
#pragma once

#include "glsl/file_scope.h"
#include "glsl/scopes.h"

namespace shaderbake::glsl {

struct ImplicitSize {
    /// At least 1, and no more than one past the limit on arrays.
    std::uint32_t length = 1;
    /// A later declaration gives it.
    bool isRedeclared = false;
    /// The start of the first index that is no constant.
    std::optional<Token> variableIndex{};
};

/// The code must outlive it.
class ImplicitArrays {
public:
    explicit ImplicitArrays(Tokens code);

    const Names& names() const { return names_; }
    /// For the array that `symbol` declares. `dimension` is 1 where each vertex has an array.
    ImplicitSize sizeOf(const Symbol& symbol, std::size_t dimension = 0);
    /// For an array at file scope.
    ImplicitSize sizeOf(std::string_view name, std::size_t dimension);

private:
    std::optional<std::int64_t> valueBetween(std::size_t open, std::size_t close);
    bool appendResolved(std::size_t begin, std::size_t end, std::size_t depth, std::vector<Token>& expression) const;

    Tokens code_;
    Names names_;
    FileScope scope_;
};

/// Writes out the sizes of such global and local variables, for GLSL ES, which has no implicit ones.
void spellImplicitSizes(std::vector<Token>& code, Spellings& spellings);

} // namespace shaderbake::glsl
