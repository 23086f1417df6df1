#include "permute/compared_values.h"

#include "base/strings.h"
#include "glsl/constant.h"

#include <algorithm>
#include <set>

namespace shaderbake {
namespace {

using glsl::Token;
using glsl::Tokens;

constexpr std::size_t mostValues = 64;

class ComparisonFinder {
public:
    ComparisonFinder(const glsl::Script& script, const std::string& macro)
        : script_(script), macro_(macro), derived_{macro} {
        for (const glsl::Section& section : script.sections()) {
            if (!section.macro)
                continue;
            const std::vector<Token>& body = section.macro->body;
            if (std::ranges::any_of(body, [&](const Token& token) { return derived_.contains(token.text); }))
                derived_.insert(section.macro->name.text);
            else if (const auto value = valueOf(body))
                constants_[section.macro->name.text] = *value;
        }
    }

    /// No array can be empty, so such a macro is never tried below 1.
    bool sizesArray() const {
        const Tokens tokens = script_.tokens();
        for (std::size_t i = 2; i + 1 < tokens.size(); ++i)
            if (tokens[i].is('[') && tokens[i - 2].isIdentifier() && derived_.contains(tokens[i + 1].text))
                return true;
        return false;
    }

    void collect(std::set<std::int64_t>& values) const {
        for (const glsl::Section& section : script_.sections())
            if (section.kind == glsl::Section::Kind::If || section.kind == glsl::Section::Kind::Elif)
                collect(section.arguments(), values);
    }

private:
    std::optional<std::int64_t> valueOf(Tokens expression) const {
        const auto result = glsl::evaluate(expression, [&](std::string_view name) {
            const auto found = constants_.find(name);
            return found == constants_.end() ? std::nullopt : std::optional(glsl::Constant{found->second});
        });
        const bool fits = result.value && !result.value->real && result.value->integer > INT32_MIN &&
                          result.value->integer < INT32_MAX;
        return fits ? std::optional(result.value->integer) : std::nullopt;
    }

    void collect(Tokens expression, std::set<std::int64_t>& values) const {
        std::vector<Token> flat;
        std::ranges::copy_if(expression, std::back_inserter(flat),
                             [](const Token& t) { return !t.is('(') && !t.is(')') && !t.is('!'); });
        for (const Tokens alternative : glsl::splitOutsideBrackets(flat, "||"))
            for (const Tokens test : glsl::splitOutsideBrackets(alternative, "&&"))
                if (!test.empty() && !test[0].is("defined") &&
                    std::ranges::any_of(test, [&](const Token& t) { return derived_.contains(t.text); }))
                    collectFromTest(test, values);
    }

    void collectFromTest(Tokens test, std::set<std::int64_t>& values) const {
        const auto op =
            std::ranges::find_if(test, [](const Token& token) { return isOneOf(token.text, "== != < > <= >="); });
        if (op == test.end())
            return values.insert({0, 1});
        const Tokens left(test.begin(), op), right(op + 1, test.end());
        const auto onRight = valueOf(right);
        const auto number = onRight ? onRight : valueOf(left);
        if (!number)
            return;
        const bool splitsBelow = onRight ? op->is("<") || op->is(">=") : op->is(">") || op->is("<=");
        // What a derived macro is compared with says little about the axis, so it never tempts us below 1.
        const bool isDirect = std::ranges::find(test, macro_, &Token::text) != test.end();
        for (const std::int64_t value : {*number, splitsBelow ? *number - 1 : *number + 1})
            if (isDirect || value >= 1)
                values.insert(value);
        // With arithmetic on the macro, the number itself may be no help: `N * 2 == 6`, `N % 4 == 3`, `N & 2`.
        constexpr std::int64_t smallRange = 8;
        if ((onRight ? left : right).size() > 1 || !isDirect)
            for (std::int64_t small = 1; small <= smallRange; ++small)
                values.insert(small);
    }

    const glsl::Script& script_;
    std::string_view macro_;
    /// The macro, and those whose bodies lead to it.
    std::set<std::string_view> derived_;
    std::map<std::string_view, std::int64_t> constants_;
};

} // namespace

void addComparedValues(Program& program) {
    const auto isOpen = [](const Axis& axis) { return axis.kind == Axis::Kind::Integer && !axis.pinned; };
    if (std::ranges::none_of(program.axes, isOpen))
        return;
    Diagnostics ignored;
    std::vector<glsl::Script> scripts;
    scripts.reserve(program.stages.size());
    for (const StageSource& stage : program.stages)
        scripts.emplace_back(stage.text, ignored);

    for (Axis& axis : program.axes) {
        std::set<std::int64_t> values;
        bool sizesArray = false;
        for (const glsl::Script& script : isOpen(axis) ? std::span(scripts) : std::span<glsl::Script>()) {
            const ComparisonFinder finder(script, axis.macro);
            finder.collect(values);
            sizesArray = sizesArray || finder.sizesArray();
        }
        for (const std::int64_t value : values) {
            const std::string label = std::to_string(value);
            if ((value >= 1 || !sizesArray) && axis.values.size() < mostValues && !axis.find(label))
                axis.values[axis.findOrAdd(label).value()].isGuess = true;
        }
    }
}

} // namespace shaderbake
