#pragma once

#include "base/assets.h"
#include "glsl/token.h"

#include <map>

namespace shaderbake::plain {

/// Pastes includes into stages. That comes before preprocessing, so that all permutations share one text; guards and
/// `#pragma once` still work as they do in C.
class Includer {
public:
    explicit Includer(Assets& assets) : assets_(assets) {}

    /// Nothing after reporting why.
    std::optional<MappedText> expand(const SourceFile& stage, Diagnostics& diagnostics);

private:
    /// The directives that matter here.
    struct Directive {
        enum class Kind { Include, Open, Alternative, Close, Undef };
        Kind kind;
        glsl::Tokens line;
    };
    struct File {
        std::vector<glsl::Token> tokens;
        std::vector<Directive> directives;
        /// The macro that keeps it from being read twice: its own, or one that we give it for `#pragma once`.
        std::string guard;
        bool hasOwnGuard = false;
    };
    class Expansion;

    const File& read(const SourceFile& source);

    Assets& assets_;
    std::map<const SourceFile*, File> files_;
};

} // namespace shaderbake::plain
