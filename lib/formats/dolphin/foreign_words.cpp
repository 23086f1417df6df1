#include "formats/dolphin/foreign_words.h"

#include "base/strings.h"
#include "glsl/types.h"
#include "glsl/words.h"

#include <algorithm>
#include <unordered_map>

namespace shaderbake::dolphin {
namespace {

bool isSwizzleWord(std::string_view word) {
    return word.size() <= 4 && std::ranges::any_of(std::array{"xyzw", "rgba", "stpq"}, [&](const char* letters) {
               return word.find_first_not_of(letters) == std::string_view::npos;
           });
}

class ForeignWordFinder {
public:
    ForeignWordFinder(const ShaderCode& code, const WordSet& provided)
        : code_(code), tokens_(code.tokens), provided_(provided), usesTexCoord_(code.mentionsPrefix("TEX_COORD")) {
        for (const glsl::Token& token : tokens_)
            ++mentions_[token.text];
        for (const glsl::Symbol& symbol : code.names.symbols)
            if (symbol.kind == glsl::Symbol::Kind::Member)
                memberTypes_.emplace(symbol.name, symbol.type);
        for (const glsl::Function& function : code.names.functions)
            if (isBuiltinFunction(function.name))
                overloads_[function.name].push_back(&function);
    }

    std::vector<std::size_t> run(const std::vector<bool>& live) {
        std::vector<std::size_t> found;
        for (std::size_t i = 0; i < tokens_.size(); ++i) {
            inDirective_ = tokens_[i].startsLine ? tokens_[i].startsDirective() : inDirective_;
            const bool isKeyword = i > 0 && tokens_[i - 1].startsDirective() && !tokens_[i].startsLine;
            if (live[i] && (isKeyword || isForeign(i)))
                found.push_back(i);
            if (isKeyword && hasInertText(i))
                i = glsl::endOfLine(tokens_, i) - 1;
        }
        return found;
    }

private:
    /// Whether nothing that follows this directive's keyword reaches the compiler.
    bool hasInertText(std::size_t keyword) const {
        const bool isUnusedMacro = tokens_[keyword].is("define") && keyword + 1 < tokens_.size() &&
                                   mentions_.at(tokens_[keyword + 1].text) == 1;
        return isUnusedMacro || isOneOf(tokens_[keyword].text, "error pragma");
    }

    bool isForeign(std::size_t i) const {
        const glsl::Token& token = tokens_[i];
        if (!token.isIdentifier())
            return token.kind == glsl::TokenKind::Number;
        if (i > 0 && tokens_[i - 1].is('.'))
            return isForeignMember(i);
        // The TEX_COORD macros are not renamed, and they spell this out.
        if (token.is("data") && usesTexCoord_)
            return true;
        if (const glsl::Symbol* symbol = code_.names.symbolAt(i))
            return symbol->kind == glsl::Symbol::Kind::Function && callsBuiltinOfSameName(i);
        if (!code_.names.isName(i))
            return !inDirective_ || token.is("defined") || token.text.starts_with("GL_");
        // A macro's body may name what is declared only later.
        if (isReserved(token.text))
            return !code_.globals.contains(token.text) || !inDirective_;
        return provided_.contains(token.text) && !(code_.declared.contains(token.text) && inDirective_);
    }

    /// GLSL has no recursion, so a call inside the only function of its name means the built-in.
    bool callsBuiltinOfSameName(std::size_t i) const {
        const auto found = overloads_.find(tokens_[i].text);
        return found != overloads_.end() && found->second.size() == 1 && found->second[0]->open < i &&
               i < found->second[0]->close;
    }

    bool isForeignMember(std::size_t i) const {
        const std::string_view name = tokens_[i].text;
        if (!provided_.contains(name) && !isSwizzleWord(name) && name != "length")
            return false;
        if (!memberTypes_.contains(name))
            return true;
        // The author has such a member too, so it depends on what stands before the dot.
        std::size_t owner = i - 1;
        for (int depth = 0; owner > 0;) {
            --owner;
            depth += tokens_[owner].is(']') ? 1 : tokens_[owner].is('[') ? -1 : 0;
            if (depth <= 0 && !tokens_[owner].is('['))
                break;
        }
        const glsl::Token& ownerWord = tokens_[owner];
        if (const glsl::Symbol* symbol = code_.names.symbolAt(owner))
            return !symbol->type.empty() && !code_.declared.contains(symbol->type);
        if (const auto member = memberTypes_.find(ownerWord.text); member != memberTypes_.end())
            return !code_.declared.contains(member->second);
        return provided_.contains(ownerWord.text);
    }

    const ShaderCode& code_;
    glsl::Tokens tokens_;
    const WordSet& provided_;
    bool usesTexCoord_, inDirective_ = false;
    std::unordered_map<std::string_view, std::size_t> mentions_;
    std::unordered_map<std::string_view, std::string_view> memberTypes_;
    std::unordered_map<std::string_view, std::vector<const glsl::Function*>> overloads_;
};

} // namespace

std::vector<std::size_t> findForeignWords(const ShaderCode& code, const std::vector<bool>& live,
                                          const WordSet& provided) {
    return ForeignWordFinder(code, provided).run(live);
}

bool isBuiltinFunction(std::string_view word) {
    return glsl::isOriginalFunction(word) || glsl::isLaterFunction(word, {450}) ||
           isOneOf(word, "dFdxFine dFdyFine dFdxCoarse dFdyCoarse fwidthFine fwidthCoarse textureQueryLod "
                         "textureQueryLevels textureGatherOffset textureGatherOffsets textureGradOffset "
                         "textureProjOffset textureProjLodOffset textureProjGradOffset uaddCarry usubBorrow "
                         "umulExtended imulExtended packDouble2x32 unpackDouble2x32");
}

bool isReserved(std::string_view word) {
    return word == "void" || word.starts_with("gl_") || word.starts_with("__") || glsl::isBuiltinType(word) ||
           glsl::isQualifier(word) || glsl::isControlWord(word) || isBuiltinFunction(word);
}

} // namespace shaderbake::dolphin
