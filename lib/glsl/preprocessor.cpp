#include "glsl/preprocessor.h"

#include "base/codes.h"
#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/constant.h"

#include <fmt/format.h>

namespace shaderbake::glsl {
namespace {

class Preprocessor {
public:
    Preprocessor(const Script& script, MacroTable macros, PreprocessorRules rules, Diagnostics& diagnostics)
        : script_(script), macros_(std::move(macros)), rules_(rules), diagnostics_(diagnostics),
          expander_(macros_, script.text(), result_.spellings, diagnostics) {}

    Preprocessed run() {
        const std::vector<Section>& sections = script_.sections();
        for (std::size_t index = 0; index < sections.size(); ++index) {
            const Section& section = sections[index];
            if (section.opensConditional()) {
                index = chooseBranch(index);
            } else if (section.opensBranch()) {
                while (sections[index].opensBranch())
                    index = sections[index].branchEnd;
            } else if (section.kind == Section::Kind::Code) {
                pending_.insert(pending_.end(), section.tokens.begin(), section.tokens.end());
            } else if (section.kind == Section::Kind::Define || section.kind == Section::Kind::Undef) {
                changeMacro(section);
            } else if (section.kind == Section::Kind::Other) {
                obey(section);
            }
            if (sections[index].kind == Section::Kind::Endif)
                requireEndAfter(sections[index], 0);
        }
        expandPending();
        return std::move(result_);
    }

private:
    /// The first branch that holds, or the #endif.
    std::size_t chooseBranch(std::size_t index) {
        const std::vector<Section>& sections = script_.sections();
        while (sections[index].opensBranch() && !holds(sections[index]))
            index = sections[index].branchEnd;
        if (sections[index].opensBranch())
            result_.branches.push_back(index);
        return index;
    }

    bool holds(const Section& branch) {
        if (branch.kind == Section::Kind::Else) {
            requireEndAfter(branch, 0);
            return true;
        }
        if (branch.kind == Section::Kind::Ifdef || branch.kind == Section::Kind::Ifndef)
            return namesMacro(branch) &&
                   macros_.contains(branch.arguments()[0].text) == (branch.kind == Section::Kind::Ifdef);
        if (branch.arguments().empty())
            fail(branch, fmt::format("#{} needs an expression", branch.keyword()));
        return !branch.arguments().empty() &&
               evaluateCondition(branch.arguments(), script_, macros_, rules_, diagnostics_);
    }

    bool namesMacro(const Section& directive) {
        const bool named = !directive.arguments().empty() && directive.arguments()[0].isIdentifier();
        if (!named)
            fail(directive, fmt::format("#{} needs a macro's name", directive.keyword()));
        if (directive.kind != Section::Kind::Define)
            requireEndAfter(directive, 1);
        return named;
    }

    void requireEndAfter(const Section& directive, std::size_t arguments) {
        if (rules_ >= PreprocessorRules::Driver && directive.arguments().size() > arguments)
            diagnostics_
                .report(codes::preprocessor, script_.origin(directive.arguments()[arguments]),
                        fmt::format("drivers refuse this after #{}", directive.keyword()))
                .withHelp(arguments == 0 ? "make it a comment"
                                         : "to test several macros, write #if defined(A) && defined(B)");
    }

    void changeMacro(const Section& directive) {
        expandPending();
        if (!namesMacro(directive))
            return;
        const Token& name = directive.arguments()[0];
        if (rules_ >= PreprocessorRules::Driver && directive.kind == Section::Kind::Define &&
            name.text.starts_with("GL_"))
            fail(directive, "drivers keep macros that start with GL_ for themselves");
        if (directive.kind == Section::Kind::Undef) {
            macros_.erase(name.text);
        } else if (!directive.macro) {
            fail(directive, "a macro's parameters must be names, separated by commas, in parentheses");
        } else {
            const Macro* earlier = std::exchange(macros_[name.text], &*directive.macro);
            if (earlier && rules_ >= PreprocessorRules::Glsl && !earlier->sameDefinitionAs(*directive.macro))
                reportRedefinition(name, *earlier);
        }
    }

    void reportRedefinition(const Token& name, const Macro& earlier) {
        const Span span = script_.origin(name);
        Diagnostic& fault = diagnostics_.report(codes::preprocessor, span,
                                                fmt::format("macro '{}' is defined again, differently", span.text()));
        if (earlier.name.length > 0)
            fault.withNote(script_.origin(earlier.name), "first defined here");
        else
            fault.withHelp("it is also defined from outside the source; wrap this line in #ifndef");
    }

    void obey(const Section& directive) {
        const Tokens arguments = directive.arguments();
        const std::string_view keyword = directive.keyword();
        if (keyword == "error") {
            diagnostics_.report(codes::errorDirective, script_.origin(directive), "#error " + spell(arguments));
        } else if (keyword == "version") {
            result_.versionLines.push_back(directive.tokens);
        } else if (keyword == "extension") {
            if (arguments.size() == 3 && arguments[1].is(':') &&
                isOneOf(arguments[2].text, "require enable warn disable"))
                result_.extensions.push_back({arguments[0], arguments[2].text});
            else
                fail(directive, "expected #extension NAME : require, enable, warn or disable");
        } else if (keyword == "pragma" && arguments.size() == 5 && arguments[0].is("STDGL") &&
                   arguments[1].is("invariant") && arguments[3].is("all")) {
            result_.invariantAll = arguments[1];
        } else if (keyword == "pragma" && arguments.size() == 1 && arguments[0].text.starts_with("use_")) {
            result_.spirvPragmas.push_back(arguments[0]);
        } else if (keyword == missingIncludeDirective) {
            diagnostics_.report(shaderbake::codes::missingFile, script_.origin(directive),
                                fmt::format("cannot find {} in any asset root", spell(arguments)));
        } else if (!keyword.empty() && !isOneOf(keyword, "version line pragma") && rules_ >= PreprocessorRules::Glsl) {
            const std::vector<std::string> known{"define", "undef", "if",    "ifdef", "ifndef",
                                                 "elif",   "else",  "endif", "import"};
            fail(directive, fmt::format("unknown directive #{}", keyword)).withHelp(didYouMean(keyword, known));
        }
    }

    /// Code is held back across conditionals, so that a macro's arguments may span them.
    void expandPending() {
        expander_.expand(pending_, result_.tokens);
        pending_.clear();
    }

    Diagnostic& fail(const Section& directive, std::string message) {
        return diagnostics_.report(codes::preprocessor, script_.origin(directive), std::move(message));
    }

    const Script& script_;
    MacroTable macros_;
    PreprocessorRules rules_;
    Diagnostics& diagnostics_;
    Preprocessed result_;
    MacroExpander expander_;
    std::vector<Token> pending_;
};

} // namespace

std::vector<Define> builtinDefines(Version version, std::span<const std::string> extensions) {
    std::vector<Define> defines{{"__VERSION__", std::to_string(version.number)}, {"__FILE__", "0"}};
    if (version.es) {
        defines.push_back({"GL_ES"});
        defines.push_back({"GL_FRAGMENT_PRECISION_HIGH"});
    } else if (version.number >= 150) {
        defines.push_back({"GL_core_profile"});
    }
    for (const std::string& extension : extensions) {
        const bool desktopOnly = extension.starts_with("GL_ARB_"), embeddedOnly = extension.starts_with("GL_OES_");
        if (!(version.es ? desktopOnly : embeddedOnly))
            defines.push_back({extension});
    }
    return defines;
}

Preprocessed preprocess(const Script& script, MacroTable macros, PreprocessorRules rules, Diagnostics& diagnostics) {
    if (rules != PreprocessorRules::C)
        return Preprocessor(script, std::move(macros), rules, diagnostics).run();
    Diagnostics found;
    Preprocessed result = Preprocessor(script, std::move(macros), rules, found).run();
    diagnostics.addAsWarnings(found);
    return result;
}

bool evaluateCondition(Tokens expression, const Script& script, const MacroTable& macros, PreprocessorRules rules,
                       Diagnostics& diagnostics) {
    Spellings spellings;
    const std::size_t earlierErrors = diagnostics.errorCount();
    const auto tokens = MacroExpander(macros, script.text(), spellings, diagnostics).expandCondition(expression);
    if (diagnostics.errorCount() > earlierErrors)
        return false;
    const auto fail = [&](std::size_t at, const std::string& cause) -> Diagnostic& {
        const Span where = script.origin(at < tokens.size() ? tokens[at] : expression.back());
        return diagnostics.add({&codes::preprocessor,
                                rules == PreprocessorRules::C ? Severity::Warning : Severity::Error,
                                Location::of(where), "bad #if expression: " + cause});
    };
    for (std::size_t i = 0; rules >= PreprocessorRules::Glsl && i < tokens.size(); ++i) {
        if (tokens[i].kind == TokenKind::Number && parseNumber(tokens[i].text).value_or(Constant{}).real) {
            fail(i, "GLSL's preprocessor takes only integers");
            return false;
        }
    }
    const bool refusesUndefined = rules == PreprocessorRules::EsDriver;
    const auto valueOfName = [&](std::string_view) {
        return refusesUndefined ? std::nullopt : std::optional(Constant{});
    };
    const Evaluation result = evaluate(tokens, valueOfName);
    if (result.value)
        return result.value->isTrue();
    if (refusesUndefined && result.fault == unknownConstantFault) {
        const std::string_view name = tokens[result.at].text;
        fail(result.at, fmt::format("'{}' is not defined, which GLSL ES does not allow", name))
            .withHelp(fmt::format("test defined({}) first", name));
        return false;
    }
    fail(result.at, result.fault);
    // What comes before the junk decides.
    return rules == PreprocessorRules::C &&
           evaluate(Tokens(tokens).first(result.at), valueOfName).value.value_or(Constant{}).isTrue();
}

} // namespace shaderbake::glsl
