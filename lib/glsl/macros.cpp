#include "glsl/macros.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "glsl/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::glsl {
namespace {

Token numberAt(Token position, std::string_view digits) {
    position.text = digits;
    position.kind = TokenKind::Number;
    return position;
}

} // namespace

Macro Macro::constant(std::string_view name, std::string_view text) {
    return {.name = {.text = name, .kind = TokenKind::Identifier}, .body = tokenize(text)};
}

bool Macro::sameDefinitionAs(const Macro& other) const {
    return takesArguments == other.takesArguments && parameters == other.parameters &&
           std::ranges::equal(body, other.body, {}, &Token::text, &Token::text);
}

std::vector<Token> MacroExpander::expandCondition(Tokens input) {
    std::vector<Token> output;
    inCondition_ = true;
    expand(input, output);
    inCondition_ = false;
    return output;
}

void MacroExpander::expand(Tokens input, std::vector<Token>& output) {
    const std::size_t outerMacros = expanding_.size();
    Frames frames;
    frames.push_back({{}, input, nullptr});
    ++depth_;
    while (!exhausted_ && peek(frames)) {
        const Token token = take(frames);
        const auto found = token.isIdentifier() && !token.painted ? macros_.find(token.text) : macros_.end();
        if (found == macros_.end()) {
            if (inCondition_ && token.is("defined")) {
                output.push_back(resolveDefined(token, frames));
            } else if (token.is("__LINE__")) {
                const std::uint32_t line = Location::of(token.originIn(source_)).line;
                output.push_back(numberAt(token, spellings_.keep(std::to_string(line))));
            } else {
                output.push_back(token);
            }
            continue;
        }
        const Macro& macro = *found->second;
        Arguments arguments;
        if (macro.takesArguments && !collectArguments(token, macro, frames, arguments)) {
            output.push_back(token);
            continue;
        }
        std::vector<Token> body = substitute(token, macro, arguments);
        if (withinLimits(token, body.size() + 1)) {
            const Tokens view = body;
            frames.push_back({std::move(body), view, &macro});
            expanding_.push_back(&macro);
        }
    }
    --depth_;
    expanding_.resize(outerMacros);
}

const Token* MacroExpander::peek(Frames& frames) {
    while (frames.back().rest.empty() && frames.size() > 1) {
        frames.pop_back();
        expanding_.pop_back();
    }
    return frames.back().rest.empty() ? nullptr : &frames.back().rest.front();
}

Token MacroExpander::take(Frames& frames) {
    Token token = frames.back().rest.front();
    frames.back().rest = frames.back().rest.subspan(1);
    if (token.isIdentifier())
        for (const Macro* macro : expanding_)
            token.painted = token.painted || macro->name.is(token.text);
    return token;
}

Token MacroExpander::resolveDefined(const Token& keyword, Frames& frames) {
    const auto takeIf = [&](auto test) {
        const Token* next = peek(frames);
        return next && test(*next) ? take(frames).text : std::string_view{};
    };
    const bool bracketed = !takeIf([](const Token& t) { return t.is('('); }).empty();
    const std::string_view name = takeIf([](const Token& t) { return t.isIdentifier(); });
    if (name.empty() || (bracketed && takeIf([](const Token& t) { return t.is(')'); }).empty()))
        diagnostics_.report(codes::preprocessor, keyword.originIn(source_), "expected defined(NAME) or defined NAME");
    return numberAt(keyword, macros_.contains(name) ? "1" : "0");
}

bool MacroExpander::collectArguments(const Token& call, const Macro& macro, Frames& frames, Arguments& arguments) {
    if (const Token* next = peek(frames); !next || !next->is('('))
        return false;
    take(frames);
    arguments.emplace_back();
    for (int depth = 0; withinLimits(call, 1);) {
        if (!peek(frames)) {
            diagnostics_.report(codes::preprocessor, call.originIn(source_),
                                fmt::format("the call of macro '{}' has no closing ')'", call.text));
            return false;
        }
        const Token token = take(frames);
        depth += token.is('(') ? 1 : token.is(')') ? -1 : 0;
        if (depth < 0)
            break;
        if (depth == 0 && token.is(','))
            arguments.emplace_back();
        else
            arguments.back().push_back(token);
    }
    if (macro.parameters.empty() && arguments.size() == 1 && arguments[0].empty())
        arguments.clear();
    if (arguments.size() != macro.parameters.size() && !exhausted_)
        diagnostics_.report(codes::preprocessor, call.originIn(source_),
                            fmt::format("macro '{}' takes {}, not {}", call.text,
                                        countOf(macro.parameters.size(), "argument"), arguments.size()));
    return arguments.size() == macro.parameters.size();
}

std::vector<Token> MacroExpander::substitute(const Token& call, const Macro& macro, const Arguments& arguments) {
    std::vector<Token> result;
    bool leftIsEmpty = true;
    for (std::size_t i = 0; i < macro.body.size() && result.size() <= mostTokens(); ++i) {
        Token token = macro.body[i];
        if (token.is("##"))
            continue;
        token.offset = call.offset;
        token.length = call.length;
        const auto parameter = std::ranges::find(macro.parameters, token.text);
        const bool isParameter = parameter != macro.parameters.end();
        const Tokens part = isParameter
                                ? Tokens(arguments[static_cast<std::size_t>(parameter - macro.parameters.begin())])
                                : Tokens(&token, 1);
        const bool pastedLeft = i > 0 && macro.body[i - 1].is("##");
        const bool pastedRight = i + 1 < macro.body.size() && macro.body[i + 1].is("##");
        const std::size_t start = result.size();
        if (pastedLeft && !leftIsEmpty && !part.empty()) {
            paste(result, part);
            continue;
        }
        if (isParameter && !pastedLeft && !pastedRight && withinLimits(call, 0))
            expand(part, result);
        else
            result.insert(result.end(), part.begin(), part.end());
        if (result.size() > start)
            result[start].spaceBefore = start == 0 ? call.spaceBefore : token.spaceBefore;
        leftIsEmpty = result.size() == start && (leftIsEmpty || !pastedLeft);
    }
    return result;
}

void MacroExpander::paste(std::vector<Token>& result, Tokens right) {
    const Token left = result.back();
    result.pop_back();
    const std::size_t start = result.size();
    if (!withinLimits(left, left.text.size() + right[0].text.size()))
        return;
    spellings_.append(result, fmt::format("{}{}{}", left.spaceBefore ? " " : "", left.text, right[0].text), left);
    if (result.size() == start)
        result.push_back(left);
    result.insert(result.end(), right.begin() + 1, right.end());
}

std::size_t MacroExpander::mostTokens() const {
    return inCondition_ ? limits::conditionTokens : limits::expandedTokens;
}

bool MacroExpander::withinLimits(const Token& call, std::size_t added) {
    produced_ += added;
    const bool tooDeep = depth_ + expanding_.size() > limits::nesting;
    if (!exhausted_ && (tooDeep || produced_ > mostTokens())) {
        exhausted_ = true;
        diagnostics_.report(shaderbake::codes::overLimit, call.originIn(source_),
                            tooDeep ? fmt::format("macros nest deeper than the limit of {}", limits::nesting)
                                    : "macros expand past the limit of " + countOf(mostTokens(), "token"));
    }
    return !exhausted_;
}

} // namespace shaderbake::glsl
