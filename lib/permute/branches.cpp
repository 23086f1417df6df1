#include "permute/branches.h"

#include "base/codes.h"
#include "base/limits.h"

#include <algorithm>

namespace shaderbake {
namespace {

using glsl::Section;
using glsl::Tokens;

class SymbolicPreprocessor {
public:
    SymbolicPreprocessor(const ProgramScripts& scripts, std::size_t stage, const glsl::MacroTable& builtins,
                         Logic& logic)
        : script_(scripts.script(stage)), stage_(stage), rules_(scripts.program().dialect.preprocessor), logic_(logic) {
        for (const std::size_t axis : scripts.visibleAxes(stage))
            for (std::size_t value = 0; value < scripts.program().axes[axis].values.size(); ++value)
                for (const glsl::Macro& macro : scripts.macrosOf(axis, value))
                    fromAxes_[macro.name.text].push_back({axis, value, &macro});
        for (const auto& [name, macro] : builtins)
            macros_[name] = {{Formula::Always, macro}};
    }

    void run(std::vector<BranchCondition>& branches) {
        std::vector<Level> levels{{Formula::Never, Formula::Always, SIZE_MAX}};
        for (std::size_t index = 0; index < script_.sections().size(); ++index) {
            const Section& section = script_.sections()[index];
            if (section.opensConditional())
                levels.push_back({levels.back().inside, Formula::Never, 0});
            Level& level = levels.back();
            if (section.opensBranch()) {
                level.isUnsolved = !enter(section, level) || levels[levels.size() - 2].isUnsolved;
                level.branch = branches.size();
                branches.push_back({stage_, index, level.inside, false, false, level.isUnsolved});
            } else if (section.kind == Section::Kind::Endif) {
                branches.push_back({stage_, index, level.untaken, true, false});
                levels.pop_back();
            } else if (section.macro || (section.kind == Section::Kind::Undef && !section.arguments().empty())) {
                define(section.arguments()[0].text, section.macro ? &*section.macro : nullptr, level.inside);
            } else if (section.keyword() == "error" && levels.size() > 1) {
                branches[level.branch].refuses = true;
            }
        }
    }

private:
    /// An open conditional.
    struct Level {
        Formula untaken, inside;
        std::size_t branch;
        bool isUnsolved = false;
    };

    /// False if the test is too intricate. One such test must not use up what the whole program may spend.
    bool enter(const Section& branch, Level& level) {
        bool isSolved = true;
        logic_.ration(limits::branchLogicNodes);
        try {
            level.inside =
                level.untaken == Formula::Never ? Formula::Never : logic_.both(level.untaken, testOf(branch));
            level.untaken = logic_.unless(level.untaken, level.inside);
        } catch (const LogicTooLarge&) {
            level.inside = Formula::Never;
            isSolved = false;
        }
        logic_.ration(std::nullopt);
        if (logic_.isExhausted())
            throw LogicTooLarge();
        return isSolved;
    }

    /// What a name means in some settings. Null is undefined.
    struct Meaning {
        Formula when;
        const glsl::Macro* macro;
    };

    struct AxisMacro {
        std::size_t axis, value;
        const glsl::Macro* macro;
    };

    /// An axis may have hundreds of values and never be tested, so its macros get their meanings when first asked for.
    /// Null for a name that is never defined.
    const std::vector<Meaning>* meaningsOf(std::string_view name) {
        if (const auto pending = fromAxes_.extract(name))
            defineFromAxes(name, pending.mapped());
        const auto found = macros_.find(name);
        return found == macros_.end() ? nullptr : &found->second;
    }

    void defineFromAxes(std::string_view name, std::span<const AxisMacro> given) {
        // The usual case is a definition for each value of one axis. They cannot overlap, which saves comparing them.
        const auto overlap = [](const AxisMacro& a, const AxisMacro& b) {
            return a.axis != b.axis || a.value == b.value;
        };
        if (macros_.contains(name) || std::ranges::adjacent_find(given, overlap) != given.end()) {
            for (const auto& [axis, value, macro] : given)
                define(name, macro, logic_.is(axis, value));
            return;
        }
        std::vector<Meaning>& meanings = macros_[name];
        Formula undefined = Formula::Always;
        for (const auto& [axis, value, macro] : given)
            undefined = logic_.unless(undefined, meanings.emplace_back(Meaning{logic_.is(axis, value), macro}).when);
        if (undefined != Formula::Never)
            meanings.push_back({undefined, nullptr});
    }

    void define(std::string_view name, const glsl::Macro* macro, Formula when) {
        if (when == Formula::Never)
            return;
        meaningsOf(name);
        std::vector<Meaning>& meanings =
            macros_.try_emplace(name, std::vector<Meaning>{{Formula::Always, nullptr}}).first->second;
        Formula merged = when;
        for (Meaning& meaning : meanings) {
            const bool same =
                meaning.macro == macro || (macro && meaning.macro && macro->sameDefinitionAs(*meaning.macro));
            merged = same ? logic_.either(merged, meaning.when) : merged;
            meaning.when = same ? Formula::Never : logic_.unless(meaning.when, when);
        }
        std::erase_if(meanings, [](const Meaning& meaning) { return meaning.when == Formula::Never; });
        meanings.push_back({merged, macro});
    }

    Formula isDefined(std::string_view name) {
        const std::vector<Meaning>* meanings = meaningsOf(name);
        if (!meanings)
            return Formula::Never;
        const auto undefined = std::ranges::find(*meanings, nullptr, &Meaning::macro);
        return undefined == meanings->end() ? Formula::Always : logic_.negate(undefined->when);
    }

    Formula testOf(const Section& branch) {
        if (branch.kind == Section::Kind::Else || branch.arguments().empty())
            return branch.kind == Section::Kind::Else ? Formula::Always : Formula::Never;
        if (branch.kind == Section::Kind::If || branch.kind == Section::Kind::Elif)
            return solve(branch.arguments(), 0);
        const Formula defined = isDefined(branch.arguments()[0].text);
        return branch.kind == Section::Kind::Ifdef ? defined : logic_.negate(defined);
    }

    /// Splits at the logical operators, so that only the macros of one comparison are ever tried in combination.
    Formula solve(Tokens expression, std::size_t depth) {
        if (expression.empty() || depth > limits::nesting)
            return Formula::Never;
        const auto isWrapped = [](Tokens part) {
            return part.size() > 1 && part[0].is('(') && glsl::closingBracket(part, 0) == part.size() - 1;
        };
        if (glsl::splitOutsideBrackets(expression, "?").size() == 1) {
            for (const bool isOr : {true, false}) {
                const std::vector<Tokens> parts = glsl::splitOutsideBrackets(expression, isOr ? "||" : "&&");
                if (parts.size() == 1)
                    continue;
                Formula result = solve(parts[0], depth + 1);
                for (const Tokens part : std::span(parts).subspan(1))
                    result = isOr ? logic_.either(result, solve(part, depth + 1))
                                  : logic_.both(result, solve(part, depth + 1));
                return result;
            }
        }
        if (isWrapped(expression))
            return solve(expression.subspan(1, expression.size() - 2), depth + 1);
        if (expression[0].is('!') && isWrapped(expression.subspan(1)))
            return logic_.negate(solve(expression.subspan(1), depth + 1));
        if (expression[0].is("defined") &&
            (expression.size() == 2 || (expression.size() == 4 && expression[1].is('('))))
            return isDefined(expression[expression.size() / 2].text);

        std::vector<std::string_view> names;
        addNames(expression, names);
        glsl::MacroTable table;
        triesLeft_ = mostTries;
        return tryMeanings(expression, names, 0, Formula::Always, table);
    }

    void addNames(Tokens tokens, std::vector<std::string_view>& names) {
        for (const glsl::Token& token : tokens)
            if (meaningsOf(token.text) && std::ranges::count(names, token.text) == 0 && names.size() < limits::nesting)
                names.push_back(token.text);
    }

    /// When `expression` holds, given that `assumed` does and `table` has the first `decided` names.
    Formula tryMeanings(Tokens expression, std::vector<std::string_view>& names, std::size_t decided, Formula assumed,
                        glsl::MacroTable& table) {
        if (assumed == Formula::Never || triesLeft_ == 0)
            return Formula::Never;
        if (decided == names.size()) {
            Diagnostics faults;
            const bool holds = glsl::evaluateCondition(expression, script_, table, rules_, faults);
            triesLeft_ = !faults.empty() && faults.all()[0].code == &codes::overLimit ? 0 : triesLeft_ - 1;
            // A test that fails to evaluate is worth entering too: the real run will report it.
            return holds || faults.hasErrors() ? assumed : Formula::Never;
        }
        const std::size_t known = names.size();
        Formula holds = Formula::Never;
        for (const Meaning& meaning : macros_.at(names[decided])) {
            if (meaning.macro) {
                table[names[decided]] = meaning.macro;
                addNames(meaning.macro->body, names);
            }
            holds = logic_.either(
                holds, tryMeanings(expression, names, decided + 1, logic_.both(assumed, meaning.when), table));
            table.erase(names[decided]);
            names.resize(known);
        }
        return holds;
    }

    static constexpr std::size_t mostTries = 4096;

    const glsl::Script& script_;
    std::size_t stage_;
    glsl::PreprocessorRules rules_;
    Logic& logic_;
    std::unordered_map<std::string_view, std::vector<Meaning>> macros_;
    std::unordered_map<std::string_view, std::vector<AxisMacro>> fromAxes_;
    std::size_t triesLeft_ = 0;
};

} // namespace

std::vector<BranchCondition> findBranchConditions(const ProgramScripts& scripts, Space& space) {
    const Program& program = scripts.program();
    const BuiltinMacros builtins(program.dialect.version, program.dialect);
    std::vector<BranchCondition> branches;
    try {
        for (std::size_t stage = 0; stage < program.stages.size(); ++stage)
            SymbolicPreprocessor(scripts, stage, builtins.table(), space.logic()).run(branches);
    } catch (const LogicTooLarge&) {
        space.logic().forgetAnswers();
    }
    return branches;
}

} // namespace shaderbake
