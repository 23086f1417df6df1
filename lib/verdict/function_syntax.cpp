#include "verdict/function_syntax.h"

#include "bake/codes.h"
#include "base/strings.h"
#include "glsl/types.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::verdict {
namespace {

using glsl::Token;

bool isWellFormedNumber(std::string_view text) {
    const auto skip = [&](std::string_view characters) {
        const std::size_t count = std::min(text.find_first_not_of(characters), text.size());
        text.remove_prefix(count);
        return count > 0;
    };
    const auto hasSuffix = [&](std::string_view suffixes) { return text.empty() || isOneOf(toLower(text), suffixes); };
    constexpr std::string_view digits = "0123456789", ofIntegers = "u s us l ul";
    if (text.starts_with("0x") || text.starts_with("0X")) {
        text.remove_prefix(2);
        return skip("0123456789abcdefABCDEF") && hasSuffix(ofIntegers);
    }
    skip(digits);
    if (hasSuffix(ofIntegers))
        return true;
    if (text.starts_with('.'))
        text.remove_prefix(1);
    skip(digits);
    if (skip("eE"))
        skip("+-");
    skip(digits);
    return hasSuffix("f hf lf");
}

/// Each method takes what it is named after, or returns false with `at_` on the token that does not fit.
class Recognizer {
public:
    Recognizer(glsl::Tokens code, glsl::Version version) : code_(code), version_(version) {}

    /// The index of the first token that does not fit.
    std::optional<std::size_t> findError() {
        const bool fits = attributes() && qualifiedType() && name() && parameters() && attributes() && block();
        return fits || isTooDeep_ ? std::nullopt : std::optional(std::min(at_, code_.size() - 1));
    }

private:
    /// Bounds the recursion. Code that is nested deeper is taken on trust.
    class Level {
    public:
        explicit Level(Recognizer& owner) : owner_(owner) {
            constexpr int deepest = 200;
            owner_.isTooDeep_ = ++owner_.depth_ > deepest || owner_.isTooDeep_;
        }
        ~Level() { --owner_.depth_; }
        Level(const Level&) = delete;
        Level& operator=(const Level&) = delete;

    private:
        Recognizer& owner_;
    };

    const Token& peek(std::size_t ahead = 0) const {
        static constexpr Token end{};
        return at_ + ahead < code_.size() ? code_[at_ + ahead] : end;
    }

    bool takeIf(bool fits) {
        at_ += fits ? 1 : 0;
        return fits;
    }
    bool take(std::string_view spelling) { return takeIf(peek().is(spelling)); }

    bool isQualifier(const Token& token) const {
        return token.isIdentifier() && glsl::isQualifier(token.text) &&
               (version_.number >= 400 || !isOneOf(token.text, "sample patch")) &&
               // Keywords from GLSL 1.30, and the engine has raised the version that the author wrote.
               (version_.number > 330 || !isOneOf(token.text, "coherent restrict readonly writeonly"));
    }
    bool isTypeOrName(const Token& token) const {
        return token.isIdentifier() && !glsl::isControlWord(token.text) && !isQualifier(token);
    }
    bool name() { return takeIf(isTypeOrName(peek()) && !glsl::isBuiltinType(peek().text)); }

    template <class Element>
    bool commaList(const Element& element) {
        while (element())
            if (!take(","))
                return true;
        return false;
    }

    /// As in [[unroll]].
    bool attributes() {
        if (peek().is('[') && peek(1).is('['))
            at_ = closingBracket(code_, at_) + 1;
        return at_ <= code_.size();
    }

    bool dimensions() {
        while (take("["))
            if (!take("]") && !(expression() && take("]")))
                return false;
        return true;
    }

    bool qualifiedType() {
        while (takeIf(isQualifier(peek()) || (glsl::isQualifier(peek().text) && peek(1).isIdentifier()))) {
        }
        if (isOneOf(peek().text, "layout subroutine") && peek(1).is('(')) {
            const Level level(*this);
            at_ = closingBracket(code_, at_ + 1) + 1;
            return !isTooDeep_ && qualifiedType();
        }
        if (!take("struct"))
            return takeIf(isTypeOrName(peek())) && dimensions();
        name();
        return block() && dimensions();
    }

    bool parameters() {
        const auto parameter = [&] { return qualifiedType() && (!name() || dimensions()); };
        return take("(") && (take(")") || (commaList(parameter) && take(")")));
    }

    bool startsDeclaration() const {
        if (isQualifier(peek()) || isOneOf(peek().text, "struct layout"))
            return true;
        if (!isTypeOrName(peek()))
            return false;
        std::size_t next = at_ + 1;
        while (next < code_.size() && code_[next].is('['))
            next = closingBracket(code_, next) + 1;
        return next < code_.size() &&
               (code_[next].isIdentifier() || (code_[next].is(';') && glsl::isBuiltinType(peek().text)));
    }

    bool declaration() {
        const auto declarator = [&] {
            return name() && (peek().is('(') ? parameters() : dimensions() && (!take("=") || initializer()));
        };
        return qualifiedType() && (peek().is(';') || commaList(declarator));
    }

    bool initializer() {
        const Level level(*this);
        if (isTooDeep_ || !take("{"))
            return assignment();
        while (!take("}"))
            if (!initializer() || !(take(",") || peek().is('}')))
                return false;
        return true;
    }

    bool arguments() { return take("(") && (take(")") || (take("void") ? take(")") : expression() && take(")"))); }

    bool primary() {
        if (take("("))
            return expression() && take(")");
        if (peek().kind == glsl::TokenKind::Number)
            return takeIf(isWellFormedNumber(peek().text));
        if (take("true") || take("false"))
            return true;
        const bool isType = glsl::isBuiltinType(peek().text);
        return takeIf(isTypeOrName(peek())) && dimensions() && (peek().is('(') ? arguments() : !isType);
    }

    bool operand() {
        while (takeIf(isOneOf(peek().text, "+ - ! ~ ++ --"))) {
        }
        if (!primary())
            return false;
        while (dimensions()) {
            if (take(".")) {
                if (!name() || (peek().is('(') && !arguments()))
                    return false;
            } else if (!take("++") && !take("--")) {
                return true;
            }
        }
        return false;
    }

    /// Precedence decides nothing about what is well formed.
    bool assignment() {
        const Level level(*this);
        while (!isTooDeep_ && operand()) {
            if (take("?")) {
                if (!expression() || !take(":"))
                    return false;
            } else if (!takeIf(isOneOf(peek().text, "+ - * / = < > <= >= == != && || ^^ % & | ^ << >> "
                                                    "+= -= *= /= %= &= |= ^= <<= >>="))) {
                return true;
            }
        }
        return false;
    }

    bool expression() {
        return commaList([&] { return assignment(); });
    }
    bool clause() { return startsDeclaration() ? declaration() : expression(); }
    bool clauseUpTo(std::string_view end) { return take(end) || (clause() && take(end)); }
    bool condition() { return take("(") && clause() && take(")"); }

    bool block() {
        if (!take("{"))
            return false;
        while (!take("}"))
            if (!statement())
                return false;
        return true;
    }

    bool statement() {
        const Level level(*this);
        if (isTooDeep_ || !attributes())
            return false;
        // A chain of `else if` is long, but not deep.
        while (take("if")) {
            if (!condition() || !statement())
                return false;
            if (!take("else"))
                return true;
            attributes();
        }
        if (peek().is('{'))
            return block();
        if (take("for"))
            return take("(") && clauseUpTo(";") && clauseUpTo(";") && clauseUpTo(")") && statement();
        if (take("while") || take("switch"))
            return condition() && statement();
        if (take("do"))
            return statement() && take("while") && condition() && take(";");
        if (take("case"))
            return expression() && take(":");
        if (take("default"))
            return take(":");
        if (take("break") || take("continue") || take("discard"))
            return take(";");
        if (take("return"))
            return take(";") || (expression() && take(";"));
        take("precision");
        return clauseUpTo(";");
    }

    glsl::Tokens code_;
    glsl::Version version_;
    std::size_t at_ = 0;
    int depth_ = 0;
    bool isTooDeep_ = false;
};

} // namespace

void checkDroppedFunction(glsl::Tokens function, glsl::Version version, const MappedText& source,
                          Diagnostics& diagnostics) {
    if (const auto index = Recognizer(function, version).findError())
        diagnostics
            .report(shaderbake::codes::glslError, function[*index].originIn(source),
                    fmt::format("syntax error at '{}'", function[*index].text))
            .withHelp("the engine drops a function that nothing calls, but parses it first");
}

} // namespace shaderbake::verdict
