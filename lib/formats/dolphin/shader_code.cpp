#include "formats/dolphin/shader_code.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::dolphin {

ShaderCode::ShaderCode(const SourceFile& source)
    : file(source), text(source), tokens(glsl::tokenize(text.text())), names(glsl::resolveNames(tokens)),
      words(wordsOf(text.text())) {
    for (const glsl::Symbol& symbol : names.symbols) {
        declared.insert(symbol.name);
        if (symbol.depth == 0)
            globals.insert(symbol.name);
    }
}

const glsl::Function* ShaderCode::findFunction(std::string_view name) const {
    return findNamed(names.functions, name);
}

bool ShaderCode::mentionsPrefix(std::string_view prefix) const {
    return std::ranges::any_of(words, [&](std::string_view word) { return word.starts_with(prefix); });
}

WordSet wordsOf(std::string_view glsl) {
    WordSet words;
    for (const glsl::Token& token : glsl::tokenize(glsl))
        if (token.isIdentifier())
            words.insert(token.text);
    return words;
}

} // namespace shaderbake::dolphin
