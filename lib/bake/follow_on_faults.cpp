#include "bake/follow_on_faults.h"

#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/printer.h"

#include <algorithm>

namespace shaderbake {
namespace {

glsl::Tokens statementAround(glsl::Tokens tokens, std::size_t index) {
    const auto endsStatement = [&](std::size_t i) { return isOneOf(tokens[i].text, "; { }"); };
    std::size_t first = index, last = index;
    while (first > 0 && !endsStatement(first - 1))
        --first;
    while (last + 1 < tokens.size() && !endsStatement(last))
        ++last;
    return tokens.subspan(first, last + 1 - first);
}

bool mayFollowOn(const CompileFault& fault, const LoweredStage& stage) {
    // What comes after parsing judges the stage as a whole, guesses and all.
    if (fault.kind != CompileFault::Kind::Glsl)
        return true;
    const glsl::Tokens tokens = stage.output.tokens, faulty = stage.unit.faultyTokens;
    const std::ptrdiff_t line = glsl::tokenOnLine(stage.output, fault.line);
    if (line < 0 || tokens.empty())
        return false;
    const auto isFaultyName = [&](std::string_view name) {
        return isIdentifier(name) && std::ranges::count(faulty, name, &glsl::Token::text) > 0;
    };
    const std::size_t index = std::min(static_cast<std::size_t>(line), tokens.size() - 1);
    if (fault.text.starts_with("undeclared identifier"))
        return isFaultyName(fault.subject);
    // As in `vec5 v`, where the type is the cause.
    if (fault.text.starts_with("syntax error"))
        return index > 0 && tokens[index].isIdentifier() && isFaultyName(tokens[index - 1].text);
    return std::ranges::any_of(statementAround(tokens, index), [&](const glsl::Token& token) {
        return isFaultyName(token.text) ||
               (token.length > 0 && std::ranges::count(faulty, token.offset, &glsl::Token::offset) > 0);
    });
}

} // namespace

bool canStillCompile(const Diagnostics& faults) {
    return std::ranges::all_of(faults.all(), [](const Diagnostic& fault) {
        return fault.severity != Severity::Error || fault.code == &glsl::codes::declaration;
    });
}

std::vector<CompileFault> withoutFollowOnFaults(std::vector<CompileFault> faults, const LoweredStage& stage) {
    if (stage.variant.faults.hasErrors())
        std::erase_if(faults, [&](const CompileFault& fault) { return mayFollowOn(fault, stage); });
    return faults;
}

} // namespace shaderbake
