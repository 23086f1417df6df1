#include "bake/compiler_faults.h"

#include "bake/codes.h"
#include "bake/plain_words.h"
#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/printer.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake {
namespace {

using glsl::Token;

class FaultPlacer {
public:
    FaultPlacer(const CompiledText& stage, Diagnostics& diagnostics)
        : stage_(stage), tokens_(stage.output.tokens), diagnostics_(diagnostics) {}

    void report(const CompileFault& fault) {
        const std::ptrdiff_t index = glsl::tokenOnLine(stage_.output, fault.line);
        if (fault.kind == CompileFault::Kind::Translation && index >= 0 && index < std::ssize(tokens_))
            reportUntranslatable(fault, originOf(tokens_[startOfOperand(static_cast<std::size_t>(index))]));
        else if (fault.kind != CompileFault::Kind::Glsl || fault.line == 0 || tokens_.empty())
            reportForStage(fault);
        else if (index < 0)
            diagnostics_.report(codes::glslError, originOf(stage_.output.directives[fault.line - 1].second),
                                inPlainWords(fault.text));
        else
            reportAtToken(fault, std::min(static_cast<std::size_t>(index), tokens_.size() - 1));
    }

private:
    Span originOf(const Token& token) const { return token.originIn(stage_.source.text); }

    /// The author's word for a token that we renamed.
    std::string_view authorsWord(const Token& token) const {
        const std::string_view written = originOf(token).text();
        return token.isIdentifier() && isIdentifier(written) &&
                       (token.text.find(written) != std::string_view::npos || written.starts_with(token.text))
                   ? written
                   : token.text;
    }

    /// glslang puts a call or a subscript at its closing bracket, where people look for its name.
    std::size_t startOfOperand(std::size_t index) const {
        for (int depth = bracketStep(tokens_[index]); depth < 0 && index > 0;
             index -= depth == 0 && index > 0 ? 1U : 0U)
            depth += bracketStep(tokens_[--index]);
        return index;
    }

    void reportUntranslatable(const CompileFault& fault, Span where) {
        diagnostics_
            .report(codes::untranslatable, where,
                    fmt::format("the {} stage cannot be written as {}: {}", nameOf(stage_.source.stage), fault.subject,
                                fault.text))
            .withHelp(fault.help);
    }

    /// Whether glslang refuses something for the sake of an OpenGL version that the source was not written in.
    bool blamesVersion(const CompileFault& fault) const {
        const auto says = [&](const char* words) { return fault.text.find(words) != std::string::npos; };
        const glsl::Dialect dialect = stage_.dialect;
        return !dialect.vulkan && dialect.version != stage_.sourceVersion &&
               std::ranges::any_of(std::array{"not supported", "required extension not requested", "Reserved word",
                                              "global variable initializers must be constant"},
                                   says);
    }

    void reportForStage(const CompileFault& fault) {
        const std::string_view stage = nameOf(stage_.source.stage);
        const auto main = std::ranges::find(tokens_, "main", &Token::text);
        const MappedText& text = stage_.source.text;
        const Span where = main != tokens_.end() ? originOf(*main) : text.origin(text.size(), 0);
        switch (fault.kind) {
        case CompileFault::Kind::Glsl:
            if (fault.text.starts_with("Missing entry point"))
                diagnostics_.report(codes::glslError, where, fmt::format("the {} stage has no 'void main()'", stage));
            else if (!reportFunction(fault.text))
                diagnostics_.report(codes::glslError, where, inPlainWords(fault.text));
            break;
        case CompileFault::Kind::InvalidSpirv:
            diagnostics_.report(codes::invalidSpirv, where,
                                fmt::format("the {} stage is not valid for Vulkan: {}", stage, fault.text));
            break;
        case CompileFault::Kind::Translation:
            reportUntranslatable(fault, where);
            break;
        case CompileFault::Kind::Tool:
            diagnostics_
                .report(codes::toolRefuses, where,
                        fmt::format("{} fails on the {} stage: {}", fault.subject, stage, fault.text))
                .withHelp(fault.help);
            break;
        case CompileFault::Kind::Crash:
            diagnostics_
                .report(codes::compilerCrash, where, fmt::format("on the {} stage, the compiler {}", stage, fault.text))
                .withHelp("if the shader is sound and merely large, raise --time-limit or --memory-limit");
            break;
        }
    }

    /// The linker ends these two complaints with a mangled name such as "f(f1;", and gives no line.
    bool reportFunction(std::string_view text) {
        const bool lacksBody = text.starts_with("No function definition");
        if (!lacksBody && !text.starts_with("Recursion detected"))
            return false;
        const std::string_view mangled = splitWords(text).back();
        const auto name = std::ranges::find(tokens_, mangled.substr(0, mangled.find('(')), &Token::text);
        if (name != tokens_.end())
            diagnostics_.report(
                codes::glslError, originOf(*name),
                fmt::format("function '{}' {}", authorsWord(*name),
                            lacksBody ? "is called, but has no body" : "is recursive, which GLSL does not allow"));
        return name != tokens_.end();
    }

    void reportAtToken(const CompileFault& fault, std::size_t index) {
        const auto endsStatement = [&](std::size_t i) {
            return tokens_[i].is(';') || tokens_[i].is('{') || tokens_[i].is('}');
        };
        std::size_t first = index;
        while (first > 0 && !endsStatement(first - 1))
            --first;
        const bool isSyntax = fault.text.starts_with("syntax error");
        const bool isUndeclared = fault.text.starts_with("undeclared identifier");
        // glslang goes on with a float in place of what it could not resolve, and then complains of that.
        const bool followsFromEarlier =
            !spoiltStatements_.insert(first).second ||
            std::any_of(tokens_.begin() + static_cast<std::ptrdiff_t>(first),
                        tokens_.begin() + static_cast<std::ptrdiff_t>(index) + 1,
                        [&](const Token& token) { return undeclared_.contains(token.text); });
        if (followsFromEarlier && !isSyntax && !(isUndeclared && !undeclared_.contains(fault.subject)))
            return;

        // The line is where the parser had got to, which may be past the token that it quotes.
        std::size_t at = index;
        while (at > first && !tokens_[at].is(fault.subject))
            --at;
        const bool isQuoted = tokens_[at].is(fault.subject);
        const Token& token = tokens_[isQuoted ? at : index];
        const std::string subject(isQuoted ? authorsWord(token) : fault.subject);
        if (isSyntax) {
            reportSyntaxError(fault, index);
        } else if (isUndeclared) {
            undeclared_.insert(fault.subject);
            diagnostics_.report(codes::glslError, originOf(token), fmt::format("undeclared identifier '{}'", subject))
                .withHelp(adviseOn(subject, token));
        } else if (blamesVersion(fault)) {
            diagnostics_
                .report(glsl::codes::notInVersion, originOf(token),
                        fmt::format("GLSL {} cannot express this: {}{}", stage_.dialect.version.name(),
                                    subject.empty() ? "" : fmt::format("'{}': ", subject), inPlainWords(fault.text)))
                .withHelp(fmt::format("the source is read as GLSL {}", stage_.sourceVersion.name()));
        } else {
            diagnostics_
                .report(codes::glslError, originOf(token),
                        (subject.empty() ? "" : fmt::format("'{}': ", subject)) + inPlainWords(fault.text))
                .withHelp(fault.text.starts_with("no matching overloaded") ? adviseOnCall(subject, token)
                                                                           : adviseOnConversion(fault));
        }
    }

    /// What is missing belongs at the end of the author's last good line, not in whatever comes next.
    void reportSyntaxError(const CompileFault& fault, std::size_t index) {
        const std::size_t expecting = fault.text.find("expecting");
        const std::string expected =
            expecting == std::string::npos ? "" : ", " + inPlainWords(fault.text.substr(expecting));
        const Span here = originOf(tokens_[index]), before = originOf(tokens_[index > 0 ? index - 1 : 0]);
        const bool sameLine =
            here.file == before.file && here.file && here.file->lineAt(here.offset) == here.file->lineAt(before.offset);
        const bool previousIsComplete =
            index == 0 || tokens_[index - 1].is(';') || tokens_[index - 1].is('{') || tokens_[index - 1].is('}');
        if (sameLine || previousIsComplete)
            diagnostics_.report(codes::glslError, here,
                                fmt::format("syntax error at '{}'{}", authorsWord(tokens_[index]), expected));
        else
            diagnostics_.report(codes::glslError, before,
                                fmt::format("syntax error after '{}'{}", authorsWord(tokens_[index - 1]), expected));
    }

    std::string adviseOnConversion(const CompileFault& fault) const {
        const bool isAboutTypes =
            fault.text.starts_with("wrong operand types") || fault.text.starts_with("cannot convert");
        const bool mixesNumbers =
            fault.text.find("int'") != std::string::npos && fault.text.find("float'") != std::string::npos;
        return isAboutTypes && mixesNumbers ? explainLackOfConversions() : "";
    }

    std::string adviseOnCall(const std::string& name, const Token& use) const {
        const bool sourceHasConversions = stage_.sourceVersion.atLeast(120, glsl::never);
        const std::string advice = adviseOn(name, use);
        return advice.empty() && sourceHasConversions ? explainLackOfConversions() : advice;
    }

    std::string explainLackOfConversions() const {
        const glsl::Version version = stage_.dialect.version;
        if (version.atLeast(120, glsl::never))
            return "";
        return fmt::format("GLSL {} never turns an int into a float: write 2.0 for 2, and float(n) for n",
                           version.es ? "ES" : "1.10");
    }

    std::string adviseOn(const std::string& name, const Token& use) const {
        for (const Axis& axis : stage_.axes)
            if (axis.macro == name)
                return fmt::format("{} is defined only while '{}' is set: give that a default, or test it with #ifdef",
                                   name, axis.name);
        std::set<std::string_view> nearby;
        for (const Token& token : tokens_)
            if (token.isIdentifier() && !undeclared_.contains(token.text) && originOf(token).file == originOf(use).file)
                nearby.insert(authorsWord(token));
        for (const glsl::Variable& variable : stage_.variables)
            nearby.insert(variable.name);
        // A node's pins are declared by generated code, which is laid at the mapping or the definition.
        for (const Token& token : tokens_)
            if (const std::size_t cut = token.text.rfind('_');
                cut != std::string_view::npos && originOf(token).file != originOf(use).file)
                nearby.insert(token.text.substr(cut + 1));
        return didYouMean(name, std::vector<std::string>(nearby.begin(), nearby.end()));
    }

    const CompiledText& stage_;
    glsl::Tokens tokens_;
    Diagnostics& diagnostics_;
    std::set<std::size_t> spoiltStatements_;
    std::set<std::string, std::less<>> undeclared_;
};

} // namespace

void reportCompilerFaults(std::span<const CompileFault> faults, const CompiledText& stage, Diagnostics& diagnostics) {
    constexpr std::size_t mostFaults = 100;
    FaultPlacer placer(stage, diagnostics);
    for (const CompileFault& fault : faults.first(std::min(faults.size(), mostFaults)))
        placer.report(fault);
}

std::string missingNameOf(const Diagnostic& diagnostic) {
    const std::vector<std::string_view> parts = split(diagnostic.message, '\'');
    const bool isMissing = diagnostic.code == &codes::glslError && parts.size() == 3 &&
                           (parts[0] == "undeclared identifier " || parts[2].starts_with(": no matching overloaded"));
    return isMissing ? std::string(parts[1]) : "";
}

} // namespace shaderbake
