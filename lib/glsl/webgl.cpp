#include "glsl/webgl.h"

#include "base/strings.h"
#include "glsl/scopes.h"
#include "glsl/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace shaderbake::glsl {
namespace {

class WebGl1Checker {
public:
    WebGl1Checker(Tokens code, Stage stage) : code_(code), names_(resolveNames(code)), stage_(stage) {}

    std::vector<WebGlFault> run() {
        for (std::size_t i = 0; i + 1 < code_.size(); ++i) {
            const Symbol* symbol = names_.symbolAt(i);
            if (code_[i].is("while"))
                faults_.push_back({code_[i], "WebGL 1 has no 'while' or 'do' loops"});
            else if (code_[i].is("for"))
                i = checkLoopHeader(i);
            else if (code_[i].is('[') && i > 0)
                checkSubscript(i);
            else if (indices_.contains(symbol) && isAssignedAt(code_, i))
                faults_.push_back({code_[i], "WebGL 1 does not allow a loop's body to change its index"});
        }
        return std::move(faults_);
    }

private:
    std::size_t indexOf(const Token& token) const { return static_cast<std::size_t>(&token - code_.data()); }

    bool isConstant(Tokens expression, bool allowsIndices) const {
        return std::ranges::all_of(expression, [&](const Token& token) {
            const std::size_t at = indexOf(token);
            if (const Symbol* symbol = names_.symbolAt(at))
                return symbol->kind == Symbol::Kind::Struct || isDeclaredWith(code_, *symbol, "const") ||
                       (allowsIndices && indices_.contains(symbol));
            return !names_.isUndeclared(at) || ValueType::parse(token.text) || isOriginalFunction(token.text) ||
                   isOneOf(token.text, "true false") || token.text.starts_with("gl_Max");
        });
    }

    /// Returns the index of the header's closing bracket.
    std::size_t checkLoopHeader(std::size_t keyword) {
        const std::size_t close = closingBracket(code_, keyword + 1);
        if (close == code_.size() || close == keyword + 1)
            return keyword;
        const std::vector<Tokens> parts = splitOutsideBrackets(code_.subspan(keyword + 2, close - keyword - 2), ";");
        if (parts.size() != 3)
            return close;
        const Tokens start = parts[0].subspan(!parts[0].empty() && isPrecision(parts[0][0].text) ? 1 : 0);
        const Tokens test = parts[1], step = parts[2];
        const auto refuse = [&](Tokens part, std::string_view rule) {
            faults_.push_back({part.empty() ? code_[keyword] : part[0], fmt::format("WebGL 1 needs {}", rule)});
            return close;
        };
        if (start.size() < 4 || !isOneOf(start[0].text, "int float") || !start[2].is('=') ||
            splitOutsideBrackets(start, ",").size() > 1 || !isConstant(start.subspan(3), false))
            return refuse(start, "a loop to declare one index, and start it at a constant");
        const std::string_view index = start[1].text;
        indices_.insert(names_.symbolAt(indexOf(start[1])));
        if (test.size() < 3 || !test[0].is(index) || !isOneOf(test[1].text, "< <= > >= == !=") ||
            !isConstant(test.subspan(2), false))
            return refuse(test, "a loop to compare its index with a constant");
        const bool stepsByOne = step.size() == 2 && step[step[0].is(index) ? 0 : 1].is(index) &&
                                isOneOf(step[step[0].is(index) ? 1 : 0].text, "++ --");
        if (!stepsByOne && (step.size() < 3 || !step[0].is(index) || !isOneOf(step[1].text, "+= -=") ||
                            !isConstant(step.subspan(2), false)))
            return refuse(step, "a loop to step its index by a constant");
        return close;
    }

    /// The variable that the subscript at `open` is applied to, or to a part of.
    const Symbol* subscripted(std::size_t open) const {
        std::size_t at = open - 1;
        for (int depth = 0; at > 0; --at) {
            depth -= bracketStep(code_[at]);
            if (depth == 0 && !code_[at].is('[') && !code_[at].is('.') && !code_[at - 1].is('.'))
                break;
        }
        return names_.symbolAt(at);
    }

    void checkSubscript(std::size_t open) {
        const std::size_t close = closingBracket(code_, open);
        if (close == code_.size() || isConstant(code_.subspan(open + 1, close - open - 1), true))
            return;
        const Symbol* array = subscripted(open);
        if (stage_ != Stage::Vertex || !array || !isDeclaredWith(code_, *array, "uniform") ||
            isSamplerType(array->type))
            faults_.push_back({code_[open + 1], "WebGL 1 needs a subscript made of constants and loop indices"});
    }

    Tokens code_;
    const Names names_;
    Stage stage_;
    std::set<const Symbol*> indices_;
    std::vector<WebGlFault> faults_;
};

} // namespace

std::vector<WebGlFault> findWebGl1Faults(const Output& output, Stage stage) {
    std::vector<WebGlFault> faults = WebGl1Checker(output.tokens, stage).run();
    for (const auto& [directive, token] : output.directives)
        for (const std::string_view extension : {"GL_OES_texture_3D", "GL_EXT_shadow_samplers"})
            if (directive.find(extension) != std::string::npos && token.length > 0)
                faults.push_back({token, fmt::format("this needs {}, which WebGL 1 lacks", extension)});
    return faults;
}

std::vector<WebGlFault> findDeepStructs(Tokens code) {
    constexpr std::size_t mostLevels = 4;
    if (std::cmp_less(std::ranges::count(code, "struct", &Token::text), mostLevels))
        return {};
    const Names names = resolveNames(code);
    std::map<const Symbol*, std::size_t> levels;
    std::vector<WebGlFault> faults;
    for (std::size_t open = 2; open < code.size(); ++open) {
        if (!code[open].is('{') || !(code[open - 1].is("struct") || isOneOf(code[open - 2].text, "struct uniform")))
            continue;
        std::size_t deepest = 0;
        for (std::size_t at = open, close = closingBracket(code, open); at < close; ++at) {
            const auto member = levels.find(names.symbolAt(at));
            if (member == levels.end())
                continue;
            deepest = std::max(deepest, member->second);
            if (member->second == mostLevels)
                faults.push_back(
                    {code[at], fmt::format("WebGL does not allow structs to nest more than {} deep", mostLevels)});
        }
        if (const Symbol* declared = names.symbolAt(open - 1))
            levels[declared] = deepest + 1;
    }
    return faults;
}

} // namespace shaderbake::glsl
