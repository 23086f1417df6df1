#include "formats/iris/properties.h"

#include "base/codes.h"
#include "base/strings.h"
#include "formats/iris/codes.h"
#include "glsl/constant.h"
#include "permute/select.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

/// The PATH of program.PATH.enabled, or nothing.
std::string_view switchedProgram(std::string_view key) {
    constexpr std::string_view prefix = "program.", suffix = ".enabled";
    return matchesPattern(key, "program.?*.enabled")
               ? key.substr(prefix.size(), key.size() - prefix.size() - suffix.size())
               : "";
}

/// The value of program.X.enabled as an #if expression. Whatever Iris does not understand, it takes as true.
std::string enablingTest(const Property& property, const Options& options, Diagnostics& diagnostics) {
    const std::string value = property.value();
    std::string test;
    bool isWellFormed = true;
    for (const glsl::Token& token : glsl::tokenize(value)) {
        if (const auto option = options.find(token.text); option != options.end()) {
            test += option->second.kind == Axis::Kind::Switch ? fmt::format("(defined {})", token.text)
                                                              : fmt::format("({} != 0)", token.text);
        } else if (token.is(distantHorizons) || token.text.starts_with("MC_") || token.text.starts_with("IRIS_") ||
                   isOneOf(token.text, "true 1 IS_IRIS")) {
            test += " 1 ";
        } else if (isOneOf(token.text, "false 0")) {
            test += " 0 ";
        } else if (token.isIdentifier()) {
            test += " 1 ";
            diagnostics.report(codes::ignoredProperty, property.where,
                               fmt::format("'{}' is not an option, so Iris takes it as true", token.text));
        } else {
            isWellFormed = isWellFormed && isOneOf(token.text, "! && || ( )");
            test += token.text;
        }
    }
    if (isWellFormed && glsl::evaluate(glsl::tokenize(value), [](std::string_view) { return glsl::Constant{}; }).value)
        return test;
    diagnostics.report(codes::ignoredProperty, property.where, "Iris cannot read this test, and keeps the program on")
        .withHelp("it takes switches, true, false, !, &&, || and parentheses; put comparisons in an #if");
    return "1";
}

/// `work` bounds the result, which can be far larger than the formula.
Condition conditionOf(Formula formula, const Logic& logic, std::span<const Axis> axes, std::size_t& work) {
    const auto variable = logic.firstVariable(formula);
    if (!variable)
        return formula == Formula::Always ? Condition{} : Condition::any({});
    const Axis& axis = axes[*variable];
    if (work < axis.values.size())
        throw LogicTooLarge();
    work -= axis.values.size();
    std::map<Formula, std::vector<Condition>> testsByRest;
    for (std::size_t value = 0; value < axis.values.size(); ++value)
        testsByRest[logic.given(formula, *variable, value)].push_back(
            {.kind = Condition::Kind::Equals, .name = axis.name, .value = axis.values[value].label});
    std::vector<Condition> cases;
    for (auto& [rest, tests] : testsByRest)
        if (rest != Formula::Never)
            cases.push_back(Condition::all({Condition::any(std::move(tests)), conditionOf(rest, logic, axes, work)}));
    return Condition::any(std::move(cases));
}

/// Custom uniforms and the menu are most of a file, and nothing here reads them.
bool isRead(const Property& property) {
    return !isOneOf(property.key.substr(0, property.key.find('.')), "screen sliders profile uniform variable iris");
}

} // namespace

Preset choicesOf(const Program& program, const Setting& setting) {
    Preset choices;
    for (std::size_t axis = 0; axis < setting.size(); ++axis)
        if (setting[axis] != program.axes[axis].defaultValue)
            choices.values[program.axes[axis].name] = program.axes[axis].values[setting[axis]].label;
    return choices;
}

Properties::Properties(const std::vector<Property>& lines, const Options& options, const Features& features,
                       Diagnostics& diagnostics) {
    program_.dialect.preprocessor = glsl::PreprocessorRules::C;
    program_.axes = environmentAxes(features, Reader::Properties);
    write(lines, options, diagnostics);
    scripts_.emplace(program_, diagnostics);
    try {
        solve();
    } catch (const LogicTooLarge&) {
        diagnostics.report(shaderbake::codes::overLimit, lines.front().where,
                           "the conditions in this file are past the limit of what can be worked out");
    }
    const BuiltinMacros builtins(program_.dialect.version, program_.dialect);
    for (const Preset& choices : cover_)
        scripts_->preprocess(0, settingOf(choices, program_), builtins.table(), diagnostics);
}

/// Each line becomes a branch of its own, which holds the words of its value that may be macros.
void Properties::write(const std::vector<Property>& lines, const Options& options, Diagnostics& diagnostics) {
    MappedText& text = program_.stages.emplace_back(StageSource{Stage::Vertex, {}}).text;
    for (const glsl::Define& macro : standardMacros())
        text.append(fmt::format("#define {} {}\n", macro.name, macro.text), {});
    for (const Property& property : lines) {
        if (property.isDirective()) {
            text.append(property.where);
            text.endLine();
        } else if (isRead(property)) {
            Line& line = lines_.emplace_back(Line{&property, text.size()});
            text.append("#if 1\n", property.where);
            for (const std::string_view word : property.words) {
                line.wordOffsets.push_back(text.size());
                text.append(fmt::format("{}\n", isIdentifier(word) ? word : ""), property.where);
            }
            if (!switchedProgram(property.key).empty())
                text.append(fmt::format("#if {}\n#endif\n", enablingTest(property, options, diagnostics)),
                            property.where);
            text.append("#endif\n", property.where);
        }
    }
    // Here an option is a macro of its own name.
    for (const glsl::Token& token : glsl::tokenize(text.text())) {
        const auto option = options.find(token.text);
        if (option == options.end() || findNamed(program_.axes, token.text))
            continue;
        Axis& axis = program_.axes.emplace_back(option->second);
        for (AxisValue& value : axis.values)
            value.defines = value.label.empty()
                                ? std::vector<glsl::Define>()
                                : std::vector<glsl::Define>{{axis.name, value.label == "true" ? "1" : value.label}};
    }
}

void Properties::solve() {
    constexpr std::size_t mostTests = 1'000'000;
    Space space(program_);
    Logic& logic = space.logic();
    const std::vector<BranchCondition> branches = findBranchConditions(*scripts_, space);
    if (std::ranges::any_of(branches, &BranchCondition::isUnsolved))
        throw LogicTooLarge();
    std::size_t work = mostTests;
    std::map<std::string_view, std::pair<Formula, Span>> switchedOff;
    auto line = lines_.begin();
    for (std::size_t i = 0; i + 1 < branches.size() && line != lines_.end(); ++i) {
        if (scripts_->script(0).sections()[branches[i].section].tokens[0].offset != line->offset)
            continue;
        const Formula inForce = branches[i].entered;
        line->inForce = conditionOf(inForce, logic, program_.axes, work);
        if (const std::string_view path = switchedProgram(line->property->key); !path.empty()) {
            auto& [off, where] = switchedOff[path];
            const Formula offHere = logic.unless(inForce, branches[i + 1].entered);
            off = logic.either(logic.unless(off, inForce), offHere);
            where = offHere == Formula::Never ? where : line->property->where;
        }
        ++line;
    }
    for (const auto& [path, off] : switchedOff)
        if (off.first != Formula::Never)
            exclusions_[std::string(path)] = {conditionOf(off.first, logic, program_.axes, work),
                                              "the program is switched off", off.second};
    cover_.clear();
    for (const Setting& setting : coverSettings(space, branches, {.pairs = false}))
        cover_.push_back(choicesOf(program_, setting));
}

std::vector<ActiveProperty> Properties::under(const Preset& choices) const {
    Diagnostics reportedAlready;
    const BuiltinMacros builtins(program_.dialect.version, program_.dialect);
    const glsl::Preprocessed result =
        scripts_->preprocess(0, settingOf(choices, program_), builtins.table(), reportedAlready);
    std::map<std::size_t, std::string> expanded;
    for (const glsl::Token& token : result.tokens)
        expanded[token.offset] += token.text;

    std::vector<ActiveProperty> active;
    std::unordered_set<std::string_view> keys;
    for (auto section = result.branches.rbegin(); section != result.branches.rend(); ++section) {
        const std::size_t offset = scripts_->script(0).sections()[*section].tokens[0].offset;
        const auto line = std::ranges::lower_bound(lines_, offset, {}, &Line::offset);
        if (line == lines_.end() || line->offset != offset || !keys.insert(line->property->key).second)
            continue;
        std::vector<std::string>& words = active.emplace_back(ActiveProperty{line->property, {}}).words;
        for (std::size_t i = 0; i < line->wordOffsets.size(); ++i)
            words.push_back(expanded.try_emplace(line->wordOffsets[i], line->property->words[i]).first->second);
    }
    std::ranges::reverse(active);
    return active;
}

std::vector<Condition> Properties::conditionsOf(std::string_view prefix) const {
    std::vector<Condition> conditions;
    for (const Line& line : lines_)
        if (line.property->key.starts_with(prefix))
            conditions.push_back(line.inForce);
    return conditions;
}

std::optional<Exclusion> Properties::exclusionOf(std::string_view path) const {
    const auto found = exclusions_.find(path);
    return found == exclusions_.end() ? std::nullopt : std::optional(found->second);
}

} // namespace shaderbake::iris
