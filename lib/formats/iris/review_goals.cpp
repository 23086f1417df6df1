#include "formats/iris/review_goals.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::iris {
namespace {

using glsl::Token;
using glsl::Tokens;

/// Each goal that decides outputs is also tried together with each other, up to this many.
constexpr std::size_t mostPairedGoals = 32;
/// Of an option that sizes an array and has more values, only the ends are tried.
constexpr std::size_t mostSizes = 40;

bool bindsSomething(const Token& token) {
    return token.text.starts_with("image") || token.text.substr(1).starts_with("image") || token.is("buffer") ||
           token.is("shared") || token.text.starts_with("sampler") || token.text.substr(1).starts_with("sampler");
}

bool isOutput(const Token& token, const Token& previous) {
    return token.is("gl_FragData") || token.is("gl_FragColor") ||
           (token.is("out") && !previous.is(',') && !previous.is('('));
}

/// From `start` to the semicolon that ends its statement.
Tokens statementFrom(Tokens tokens, std::size_t start) {
    std::size_t end = start;
    while (end < tokens.size() && !tokens[end].is(';'))
        end = glsl::closingBracket(tokens, end) + 1;
    return tokens.subspan(start, std::min(end, tokens.size()) - start);
}

/// The names in storage blocks and shared variables, and those in the constants and macros that they use.
std::set<std::string_view> findSizingNames(const glsl::Script& script) {
    std::multimap<std::string_view, Tokens> definitions;
    std::vector<Tokens> unread;
    const Tokens tokens = script.tokens();
    for (std::size_t i = 0, end = 0; i + 2 < tokens.size(); ++i) {
        if (i < end || !(tokens[i].is("shared") || tokens[i].is("buffer") || tokens[i].is("const")))
            continue;
        const Tokens statement = statementFrom(tokens, i);
        if (!tokens[i].is("const"))
            unread.push_back(statement);
        else if (statement.size() > 3 && statement[3].is('='))
            definitions.emplace(statement[2].text, statement);
        else
            continue;
        end = i + statement.size();
    }
    for (const glsl::Section& section : script.sections())
        if (section.macro)
            definitions.emplace(section.macro->name.text, section.macro->body);
    std::set<std::string_view> names;
    for (std::size_t i = 0; i < unread.size(); ++i)
        for (const Token& token : Tokens(unread[i]))
            if (token.isIdentifier() && names.insert(token.text).second)
                for (auto [entry, end] = definitions.equal_range(token.text); entry != end; ++entry)
                    unread.push_back(entry->second);
    return names;
}

/// Each value of each option that sizes memory, with each size that shaders.properties gives a buffer.
void addSizeGoals(const ProgramScripts& scripts, const Properties& properties, Space& space, std::set<Formula>& goals) {
    const std::vector<Axis>& axes = scripts.program().axes;
    std::set<Formula> buffers{Formula::Always};
    for (const Condition& condition : properties.conditionsOf("bufferObject."))
        if (std::ranges::all_of(condition.tests(), [&](const Condition* test) { return findNamed(axes, test->name); }))
            buffers.insert(space.formulaOf(condition));
    goals.insert(buffers.begin(), buffers.end());
    for (std::size_t stage = 0; stage < scripts.program().stages.size(); ++stage) {
        const std::set<std::string_view> names = findSizingNames(scripts.script(stage));
        for (std::size_t axis = 0; axis < axes.size(); ++axis) {
            const std::size_t count = names.contains(axes[axis].name) ? axes[axis].values.size() : 0;
            for (std::size_t value = 0; value<count; value += count> mostSizes ? count - 1 : 1)
                for (const Formula buffer : buffers)
                    goals.insert(space.logic().both(buffer, space.logic().is(axis, value)));
        }
    }
}

} // namespace

bool isReserved(const Token& token, const MappedText& source) {
    const std::string_view name = token.text;
    return (name.starts_with("iris_") || name.starts_with("irisMain") || name.starts_with("moj_import")) &&
           token.originIn(source).text() == name;
}

std::set<Formula> findReviewGoals(const ProgramScripts& scripts, std::span<const Directives> directives,
                                  const Properties& properties, Space& space) {
    std::vector<std::set<std::size_t>> binding(directives.size()), drawing(directives.size());
    for (std::size_t stage = 0; stage < directives.size(); ++stage) {
        const Tokens tokens = scripts.script(stage).tokens();
        const StageSource& source = scripts.program().stages[stage];
        drawing[stage] = directives[stage].branches();
        for (std::size_t i = 1; i < tokens.size(); ++i) {
            if (!tokens[i].isIdentifier())
                continue;
            const bool draws = source.stage == Stage::Fragment && isOutput(tokens[i], tokens[i - 1]);
            if (draws || bindsSomething(tokens[i]) || isReserved(tokens[i], source.text))
                if (const auto branch = directives[stage].branchAt(tokens[i].offset))
                    (draws ? drawing : binding)[stage].insert(*branch);
        }
    }
    Logic& logic = space.logic();
    std::set<Formula> goals, paired;
    for (const BranchCondition& branch : findBranchConditions(scripts, space)) {
        if (drawing[branch.stage].contains(branch.section))
            (paired.size() < mostPairedGoals ? paired : goals).insert({branch.entered, logic.negate(branch.entered)});
        else if (binding[branch.stage].contains(branch.section))
            goals.insert(branch.entered);
    }
    for (const Formula first : paired)
        for (auto second = paired.find(first); second != paired.end(); ++second)
            goals.insert(logic.both(first, *second));
    addSizeGoals(scripts, properties, space, goals);
    return goals;
}

} // namespace shaderbake::iris
