#include "compose/defines.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "glsl/text_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

namespace shaderbake::compose {
namespace {

struct MacroUse {
    /// It is the operand of `defined`, #ifdef, #ifndef, #define or #undef.
    bool isTested = false;
    /// Its value is read by an #if or an #elif.
    bool inCondition = false;
    /// Its value is read anywhere else.
    bool inCode = false;
};
using MacroUses = std::map<std::string, MacroUse, std::less<>>;

/// Calls `visit` with each identifier and the member of MacroUse that fits it.
template <typename Visit>
void visitIdentifiers(std::string_view text, Visit visit) {
    const std::vector<glsl::Token> tokens = glsl::tokenize(text);
    std::string_view keyword;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (tokens[i].startsLine)
            keyword = tokens[i].is('#') && i + 1 < tokens.size() ? tokens[i + 1].text : "";
        if (!tokens[i].isIdentifier())
            continue;
        const std::string_view before = i == 0 ? "" : tokens[i > 1 && tokens[i - 1].is('(') ? i - 2 : i - 1].text;
        visit(tokens[i], !keyword.empty() && isOneOf(before, "defined ifdef ifndef undef define") ? &MacroUse::isTested
                         : keyword == "if" || keyword == "elif" ? &MacroUse::inCondition
                                                                : &MacroUse::inCode);
    }
}

MacroUses surveyMacros(const Program& program, std::span<const Definition> definitions) {
    MacroUses uses;
    const auto note = [&](const glsl::Token& name, bool MacroUse::*how) { uses[std::string(name.text)].*how = true; };
    for (const StageSource& stage : program.stages)
        visitIdentifiers(stage.text.text(), note);
    for (const Definition& definition : definitions)
        visitIdentifiers(definition.text, note);
    return uses;
}

bool isTruthValue(std::string_view text) {
    return text == "true" || text == "false";
}

/// What the stages, the definitions and the project file say about one macro.
struct MacroFacts {
    std::string macro{}, name{};
    Span where{};
    MacroUse use{};
    /// Its definitions in order, and the values that the project gives it.
    std::vector<std::string> defined{}, requested{};
    bool isOpen = false;

    bool requests(std::string_view value) const { return std::ranges::count(requested, value) > 0; }
    bool requestsTruth() const { return std::ranges::any_of(requested, isTruthValue); }
    /// The macro's text when it is on. Code needs the bool `true`, which an #if would read as an undefined name.
    std::string truth() const { return use.inCode ? "true" : "1"; }

    std::string defaultText() const {
        if (!defined.empty())
            return defined.back();
        return use.isTested || !isOpen || requestsTruth() || requested.empty() ? "" : requested[0];
    }

    /// Its values other than unset, true and false.
    std::vector<std::string> texts() const {
        std::vector<std::string> all;
        std::ranges::copy_if(defined, std::back_inserter(all),
                             [](const std::string& text) { return !text.empty() && text != "true"; });
        std::ranges::copy_if(requested, std::back_inserter(all), isExplicitValue);
        return all;
    }

    Axis::Kind kind() const {
        const std::vector<std::string> all = texts();
        const bool isOnlyTested = use.isTested && !use.inCondition && !use.inCode;
        if (std::ranges::none_of(requested, isExplicitValue) && (all.empty() || requestsTruth() || isOnlyTested))
            return Axis::Kind::Switch;
        if (!requestsTruth() && defaultText() != "true")
            for (const Axis::Kind numeric : {Axis::Kind::Integer, Axis::Kind::Real})
                if (std::ranges::all_of(all, [&](const std::string& text) {
                        return Axis{.kind = numeric}.findOrAdd(text).has_value();
                    }))
                    return numeric;
        return Axis::Kind::Choice;
    }

    static bool isExplicitValue(const std::string& value) { return !value.empty() && !isTruthValue(value); }
};

Axis switchFor(const MacroFacts& facts) {
    const std::string text = facts.defaultText();
    // A define of 0 that the project lists as true and false goes between 0 and 1.
    const bool zeroIsOff = text == "0" && facts.requestsTruth();
    const std::vector<std::string> texts = facts.texts();
    const std::string whenSet = zeroIsOff ? "1" : text == "true" || texts.empty() ? facts.truth() : texts.back();
    Axis axis = Axis::makeSwitch(facts.name, {{facts.macro, whenSet}}, !text.empty() && !zeroIsOff, facts.where);
    if (zeroIsOff)
        axis.values[0].defines = {{facts.macro, "0"}};
    return axis;
}

Axis choiceFor(const MacroFacts& facts) {
    Axis axis{.name = facts.name, .kind = Axis::Kind::Choice, .macro = facts.macro, .where = facts.where};
    const auto add = [&](const std::string& label, const std::string& text) {
        if (axis.find(label))
            return;
        axis.values.push_back({label});
        if (!text.empty())
            axis.values.back().defines = {{facts.macro, text == "true" ? facts.truth() : text}};
    };
    const std::string text = facts.defaultText();
    add(text.empty() && facts.requests("false") ? "false" : text, text);
    for (const std::string& value : facts.requested)
        add(value, value == "false" ? "" : value);
    if (!facts.isOpen)
        add("", "");
    return axis;
}

Axis axisFor(const MacroFacts& facts) {
    const Axis::Kind kind = facts.kind();
    if (kind == Axis::Kind::Switch)
        return switchFor(facts);
    if (kind == Axis::Kind::Choice)
        return choiceFor(facts);
    Axis axis{.name = facts.name, .kind = kind, .macro = facts.macro, .where = facts.where};
    const std::string text = facts.defaultText();
    axis.findOrAdd(text);
    assert(axis.values.size() == 1 && "a numeric kind is chosen only if every value parses");
    // The author's digits are kept, unless they would make one value of a real axis an int.
    if (!text.empty() && (kind == Axis::Kind::Integer || !parseInteger(text)))
        axis.values[0].defines[0].text = text;
    return axis;
}

Parameter parameterFor(const Axis& axis, const MacroFacts& facts) {
    Parameter parameter{.name = axis.name, .type = "Define"};
    if (axis.isNumeric()) {
        parameter.kind = axis.kind == Axis::Kind::Integer ? Parameter::Kind::Integer : Parameter::Kind::Real;
        parameter.type = axis.kind == Axis::Kind::Integer ? "Int" : "Float";
    } else if (axis.kind == Axis::Kind::Switch && (facts.texts().empty() || facts.requestsTruth())) {
        parameter.kind = Parameter::Kind::Boolean;
        parameter.type = "Boolean";
    }
    if (const std::string& label = axis.values[axis.defaultValue].label; !label.empty())
        parameter.defaultValue = label;
    return parameter;
}

/// Rewrites `#if MACRO` as `#if defined(MACRO)`. It is needed when the macro's text is `true`, which #if reads as 0.
void testByPresence(Program& program, const std::string& macro) {
    for (StageSource& stage : program.stages) {
        glsl::TextEdits edits(stage.text);
        visitIdentifiers(stage.text.text(), [&](const glsl::Token& name, bool MacroUse::*how) {
            if (how == &MacroUse::inCondition && name.is(macro))
                edits.replace(name.text, fmt::format("defined({})", macro));
        });
        stage.text = edits.apply();
    }
}

/// Whether the program's own format has a parameter or a macro of that name.
bool isTaken(const Program& program, const std::string& name) {
    return findNamed(program.parameters, name) || std::ranges::any_of(program.axes, [&](const Axis& axis) {
               return std::ranges::any_of(axis.values,
                                          [&](const AxisValue& value) { return findNamed(value.defines, name); });
           });
}

} // namespace

void addDefines(Program& program, std::span<const Definition> definitions, std::span<const Request> requests,
                Diagnostics& diagnostics) {
    MacroUses uses = surveyMacros(program, definitions);
    std::vector<MacroFacts> macros;
    std::map<std::string, std::size_t> indices;
    const auto factsOf = [&](const std::string& macro, const std::string& name, Span where) -> MacroFacts& {
        const auto [entry, isNew] = indices.try_emplace(macro, macros.size());
        return isNew ? macros.emplace_back(MacroFacts{macro, name, where, uses[macro]}) : macros[entry->second];
    };
    for (const Definition& definition : definitions)
        if (!isTaken(program, definition.name))
            factsOf(toUpper(definition.name), definition.name, definition.where).defined.push_back(definition.text);
    for (const Request& request : requests) {
        const std::string capitals = toUpper(request.name);
        const std::string& macro = uses.contains(capitals) ? capitals : request.name;
        if (!uses.contains(macro) || isTaken(program, request.name) || isTaken(program, macro) ||
            (macro != capitals && !uses[macro].isTested && !uses[macro].inCondition))
            continue;
        MacroFacts& facts = factsOf(macro, request.name, request.where);
        facts.name = request.name;
        facts.isOpen |= request.opensAxis;
        facts.requested.insert(facts.requested.end(), request.values.begin(), request.values.end());
    }
    if (program.axes.size() + macros.size() > limits::axes) {
        diagnostics.report(shaderbake::codes::overLimit, program.where,
                           fmt::format("there are more defines than the limit of {}", limits::axes));
        return;
    }
    for (const MacroFacts& facts : macros) {
        Axis& axis = program.axes.emplace_back(axisFor(facts));
        if (!facts.isOpen)
            axis.pinned = axis.defaultValue;
        program.parameters.push_back(parameterFor(axis, facts));
        if (axis.kind == Axis::Kind::Switch && facts.use.inCondition && axis.values[1].defines[0].text == "true")
            testByPresence(program, facts.macro);
    }
}

std::vector<Definition> usedDefinitions(const Program& program, std::span<const Definition> definitions) {
    const MacroUses uses = surveyMacros(program, {});
    std::vector<Definition> used;
    std::ranges::copy_if(definitions, std::back_inserter(used), [&](const Definition& definition) {
        return !definition.text.empty() && uses.contains(toUpper(definition.name));
    });
    return used;
}

} // namespace shaderbake::compose
