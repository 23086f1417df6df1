#include "graph/definite_assignment.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/types.h"
#include "graph/wire_types.h"

#include <algorithm>

namespace shaderbake::graph {
namespace {

/// Walks main's statements, and tracks which components of one pin are certain to have been written.
class AssignmentWalk {
public:
    AssignmentWalk(const NodeCode& code, const Pin& pin, std::size_t pinIndex, bool isReadAfterwards)
        : code_(code), tokens_(code.script.tokens().first(code.inlineMain->close + 1)), at_(code.inlineMain->open),
          isReadAfterwards_(isReadAfterwards) {
        const auto type = glsl::ValueType::parse(pin.type);
        isVector_ = type && !type->isMatrix() && pin.arraySize.empty();
        whole_ = isVector_ ? (1U << type->rows) - 1 : 1;
        for (const Mention& mention : code.mentions)
            if (mention.kind == Mention::Kind::Pin && mention.pin == pinIndex)
                mentions_.insert(mention.token);
    }

    bool run() {
        statement(0);
        leaveMain();
        return isSound_ && branches_.empty();
    }

private:
    /// One bit for each.
    using Components = unsigned;
    struct Branching {
        Components before, inEach;
        bool hasElse = false;
    };

    bool isAt(std::string_view text) const { return at_ < tokens_.size() && tokens_[at_].is(text); }
    void require(bool condition) { isSound_ = isSound_ && condition; }
    void leaveMain() { require(!isReadAfterwards_ || written_ == whole_); }

    /// The components that the mention at `token` stands for, and the token after it.
    std::pair<Components, std::size_t> accessAt(std::size_t token) const {
        const auto swizzle = isVector_ && token + 2 < tokens_.size() && tokens_[token + 1].is('.')
                                 ? componentsOf(tokens_[token + 2].text)
                                 : std::nullopt;
        if (!swizzle)
            return {whole_, token + 1};
        Components components = 0;
        for (const std::uint32_t component : *swizzle)
            components |= 1U << component;
        return {components & whole_, token + 3};
    }

    void readUpTo(std::size_t end) {
        for (auto token = mentions_.lower_bound(at_); token != mentions_.end() && *token < end; ++token)
            require((accessAt(*token).first & ~written_) == 0);
        at_ = end;
    }

    /// The keyword and its parentheses.
    void readHeader() {
        require(at_ + 1 < tokens_.size() && tokens_[at_ + 1].is('('));
        if (isSound_)
            readUpTo(glsl::closingBracket(tokens_, at_ + 1) + 1);
    }

    /// Whether the mention at `token` is a whole argument for an `out` parameter of the node's own function.
    bool isOutArgument(std::size_t token) const {
        std::size_t open = token, position = 0;
        for (int depth = 0; open > at_ && (depth += glsl::bracketStep(tokens_[open])) <= 0; --open)
            position += depth == 0 && tokens_[open].is(',') ? 1U : 0U;
        if (open == at_ || !tokens_[open].is('(') || !isOneOf(tokens_[token - 1].text, "( ,"))
            return false;
        const glsl::Tokens all = code_.script.tokens();
        bool isDeclared = false;
        for (const glsl::Function& function : code_.names.functions) {
            if (function.name != tokens_[open - 1].text)
                continue;
            const std::size_t first = function.nameToken + 2, end = glsl::closingBracket(all, first - 1);
            const auto parameters = glsl::splitOutsideBrackets(all.subspan(first, end - first), ",");
            if (position >= parameters.size() ||
                std::ranges::count(parameters[position], "out", &glsl::Token::text) == 0)
                return false;
            isDeclared = true;
        }
        return isDeclared;
    }

    void simpleStatement() {
        std::size_t end = at_;
        bool mayStopShort = false;
        for (; end < tokens_.size() && !tokens_[end].is(';'); ++end) {
            require(!tokens_[end].startsDirective());
            mayStopShort = mayStopShort || isOneOf(tokens_[end].text, "? && ||");
        }
        Components assigned = 0;
        for (auto token = mentions_.lower_bound(at_); token != mentions_.end() && *token < end; ++token) {
            const auto [components, next] = accessAt(*token);
            const std::string_view after = next < tokens_.size() ? tokens_[next].text : "";
            if (after == "=" || (isOneOf(after, ") ,") && isOutArgument(*token)))
                assigned |= *token == at_ || !mayStopShort ? components : 0;
            else
                require((components & ~written_) == 0);
        }
        if (isAt("return"))
            leaveMain();
        // Nothing follows these, so this way cannot spoil another that it joins.
        written_ |= isAt("return") || isAt("discard") ? whole_ : assigned;
        at_ = end + 1;
    }

    void directive() {
        const std::string_view keyword = at_ + 1 < tokens_.size() ? tokens_[at_ + 1].text : "";
        readUpTo(glsl::endOfLine(tokens_, at_));
        if (isOneOf(keyword, "if ifdef ifndef"))
            return branches_.push_back({written_, whole_});
        if (!isOneOf(keyword, "elif else endif"))
            return;
        require(!branches_.empty());
        if (!isSound_)
            return;
        Branching& branching = branches_.back();
        branching.inEach &= std::exchange(written_, branching.before);
        branching.hasElse = branching.hasElse || keyword == "else";
        if (keyword == "endif") {
            written_ = branching.hasElse ? branching.inEach : branching.before;
            branches_.pop_back();
        }
    }

    void statement(std::size_t depth) {
        require(at_ < tokens_.size() && depth < limits::nesting);
        if (!isSound_)
            return;
        const Components before = written_;
        if (isAt("{")) {
            for (++at_; isSound_ && !isAt("}");) {
                if (at_ < tokens_.size() && tokens_[at_].startsDirective())
                    directive();
                else
                    statement(depth + 1);
            }
            ++at_;
        } else if (isAt("if")) {
            readHeader();
            statement(depth + 1);
            const Components ifTrue = std::exchange(written_, before);
            if (isAt("else")) {
                ++at_;
                statement(depth + 1);
            }
            written_ &= ifTrue;
        } else if (isAt("for") || isAt("while") || isAt("do")) {
            // The body may not run, or be left early. What closes a `do` reads as a loop with no body.
            if (isAt("do"))
                ++at_;
            else
                readHeader();
            statement(depth + 1);
            written_ = before;
        } else if (isAt("switch")) {
            readHeader();
            require(isAt("{"));
            if (isSound_)
                readUpTo(glsl::closingBracket(tokens_, at_) + 1);
        } else {
            simpleStatement();
        }
    }

    const NodeCode& code_;
    glsl::Tokens tokens_;
    std::size_t at_;
    bool isReadAfterwards_, isVector_ = false, isSound_ = true;
    Components whole_ = 1, written_ = 0;
    std::set<std::size_t> mentions_;
    /// The #if directives that are open.
    std::vector<Branching> branches_;
};

} // namespace

bool isWrittenBeforeRead(const NodeCode& code, const Pin& pin, std::size_t pinIndex, bool isReadAfterwards) {
    return code.inlineMain && !code.pinsInHelpers.contains(pinIndex) &&
           AssignmentWalk(code, pin, pinIndex, isReadAfterwards).run();
}

} // namespace shaderbake::graph
