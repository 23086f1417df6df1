#include "formats/plain/axes.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/plain/codes.h"

#include <fmt/format.h>

#include <set>

namespace shaderbake::plain {
namespace {

using glsl::Section;

void addGiven(const Json& section, GivenValues& given) {
    for (const char* key : {"axes", "defines"}) {
        const Json* entries = section.find(key);
        for (const Json& entry : entries ? std::span(entries->items) : std::span<const Json>()) {
            std::vector<std::string>& values = given[entry.name];
            for (const Json& value : entry.kind == Json::Kind::Array ? std::span(entry.items) : std::span(&entry, 1))
                if (value.kind == Json::Kind::Number || value.kind == Json::Kind::String)
                    values.push_back(value.text);
        }
    }
}

/// What the stages do with one name.
struct MacroUse {
    /// Where a condition first tests it, or else where it first stands.
    Span where{};
    bool isTested = false, isDefined = false;
    /// It stands somewhere other than after `defined`, #ifdef or #ifndef.
    bool usesValue = false;
};

class AxisFinder {
public:
    AxisFinder(Program& program, std::span<const glsl::Script> scripts, const GivenValues& given,
               Diagnostics& diagnostics)
        : program_(program), scripts_(scripts), given_(given), diagnostics_(diagnostics) {}

    MappedText run() {
        for (const glsl::Script& script : scripts_) {
            for (const Section& section : script.sections()) {
                if (section.keyword() == "pragma")
                    readPragma(script, section);
                else if (section.kind != Section::Kind::Other)
                    survey(script, section);
            }
        }
        for (const auto& [name, use] : uses_)
            if (!findNamed(program_.parameters, name) &&
                (given_.contains(name) || (use.isTested && !use.isDefined && !isReserved(name))))
                addMacro(std::string(name), use);
        if (program_.axes.size() > limits::axes)
            diagnostics_.report(shaderbake::codes::overLimit, program_.where,
                                fmt::format("this program has more than the limit of {} axes", limits::axes));
        return std::move(prologue_);
    }

private:
    /// A compiler defines these, or leaves them undefined, whatever the engine does.
    static bool isReserved(std::string_view name) {
        return name.starts_with("GL_") || name.starts_with("__") || isOneOf(name, "VULKAN defined true false");
    }

    void survey(const glsl::Script& script, const Section& section) {
        const glsl::Tokens tokens = section.tokens;
        const bool isCondition = section.opensBranch();
        for (std::size_t i = section.kind == Section::Kind::Code ? 0 : 2; i < tokens.size(); ++i) {
            if (!tokens[i].isIdentifier() ||
                (!isCondition && section.kind != Section::Kind::Define && !given_.contains(tokens[i].text)))
                continue;
            MacroUse& use = uses_[tokens[i].text];
            if (!use.where.file || (isCondition && !use.isTested))
                use.where = script.origin(tokens[i]);
            const bool isSubject = i == 2 && section.kind != Section::Kind::Code && section.kind != Section::Kind::If &&
                                   section.kind != Section::Kind::Elif;
            const bool followsDefined =
                isCondition && (tokens[i - 1].is("defined") || (tokens[i - 1].is('(') && tokens[i - 2].is("defined")));
            use.isTested = use.isTested || isCondition;
            use.isDefined = use.isDefined || (isSubject && section.kind == Section::Kind::Define);
            use.usesValue = use.usesValue || (!isSubject && !followsDefined);
        }
    }

    void addMacro(const std::string& name, const MacroUse& use) {
        const auto found = given_.find(name);
        const std::span<const std::string> values =
            found == given_.end() ? std::span<const std::string>() : found->second;
        const auto allAre = [&](auto test) { return std::ranges::all_of(values, test); };
        Axis axis{.name = name, .kind = Axis::Kind::Choice, .macro = name, .where = use.where};
        Parameter parameter{name, Parameter::Kind::Other, "text"};
        if (allAre([](const std::string& value) { return isOneOf(value, "true false 0 1"); }) && !use.usesValue) {
            axis = Axis::makeSwitch(name, {{name}}, false, use.where);
            parameter = {name, Parameter::Kind::Boolean, "bool"};
        } else if (allAre([](const std::string& value) { return parseInteger(value).has_value(); })) {
            axis.kind = Axis::Kind::Integer;
            parameter = {name, Parameter::Kind::Integer, "int"};
        }
        if (axis.kind != Axis::Kind::Switch) {
            axis.findOrAdd("");
            // So that a check sees it defined, even if no condition compares it with a number.
            if (values.empty())
                axis.values[axis.findOrAdd("1").value()].isGuess = true;
            for (const std::string& value : values)
                axis.findOrAdd(value);
        }
        axis.onRequest = parameter.isUndeclared = true;
        program_.axes.push_back(std::move(axis));
        program_.parameters.push_back(std::move(parameter));
    }

    void readPragma(const glsl::Script& script, const Section& pragma) {
        const glsl::Tokens words = pragma.arguments();
        if (words.empty() ||
            !(words[0].text.starts_with("multi_compile") || words[0].text.starts_with("shader_feature")))
            return;
        const Span where = script.origin(pragma);
        std::vector<std::string> keywords;
        bool hasNone = words[0].text.starts_with("shader_feature") && words.size() == 2;
        for (const glsl::Token& word : words.subspan(1)) {
            const bool isNone = word.text.find_first_not_of('_') == std::string_view::npos;
            if (!word.isIdentifier() || std::ranges::count(keywords, word.text) > 0)
                return refuse(script.origin(word),
                              fmt::format("expected a keyword that is not on this line yet, not '{}'", word.text));
            hasNone = hasNone || isNone;
            if (!isNone)
                keywords.emplace_back(word.text);
        }
        if (keywords.empty() || keywords.size() > limits::keywords)
            return refuse(where, fmt::format("this line needs from 1 to {} keywords", limits::keywords));
        // Stages repeat a line, or get it from one include.
        if (!lines_.emplace(hasNone, std::set(keywords.begin(), keywords.end())).second)
            return;
        for (const std::string& keyword : keywords)
            if (findNamed(program_.parameters, keyword))
                return refuse(where, fmt::format("'{}' is also on another line, with other keywords", keyword));
        addKeywords(keywords, hasNone, where);
    }

    /// Each is a switch. Where one must be set, the first is no axis: it is defined whenever no other is.
    void addKeywords(std::span<const std::string> keywords, bool hasNone, Span where) {
        for (const std::string& keyword : keywords) {
            program_.parameters.push_back({keyword, Parameter::Kind::Boolean, "bool"});
            std::ranges::remove_copy(keywords, std::back_inserter(program_.parameters.back().alternatives), keyword);
        }
        const std::span<const std::string> switches = keywords.subspan(hasNone ? 0 : 1);
        std::vector<Condition> earlier, clashes;
        std::string noneIsSet = "1";
        for (const std::string& keyword : switches) {
            program_.axes.push_back(Axis::makeSwitch(keyword, {{keyword}}, false, where));
            if (!earlier.empty())
                clashes.push_back(Condition::all({Condition::isSet(keyword), Condition::any(earlier)}));
            earlier.push_back(Condition::isSet(keyword));
            noneIsSet += fmt::format(" && !defined({})", keyword);
        }
        if (keywords.size() > 1)
            program_.exclusions.push_back(
                {Condition::any(std::move(clashes)),
                 fmt::format("{} of {} is set{}", hasNone ? "at most one" : "just one", join(keywords, ", "),
                             hasNone ? "" : ", by default " + keywords[0]),
                 where});
        if (!hasNone)
            prologue_.append(fmt::format("#if {}\n#define {} 1\n#endif\n", noneIsSet, keywords[0]), where);
    }

    void refuse(Span where, std::string message) {
        diagnostics_.report(codes::badPragma, where, std::move(message))
            .withHelp("write as in #pragma multi_compile _ FOG, or #pragma multi_compile LOW HIGH");
    }

    Program& program_;
    std::span<const glsl::Script> scripts_;
    const GivenValues& given_;
    Diagnostics& diagnostics_;
    std::map<std::string_view, MacroUse> uses_;
    std::set<std::pair<bool, std::set<std::string>>> lines_;
    MappedText prologue_;
};

} // namespace

GivenValues givenValues(const Json* project, const LoadOptions& options) {
    GivenValues given;
    if (project) {
        addGiven(*project, given);
        if (const Json* programs = project->find("programs"))
            for (const Json& section : programs->items)
                addGiven(section, given);
    }
    for (const auto& [name, value] : options.pins) {
        std::vector<std::string>& values = given[name];
        if (value != "")
            values.push_back(value.value_or("1"));
    }
    return given;
}

MappedText addAxes(Program& program, std::span<const glsl::Script> scripts, const GivenValues& given,
                   Diagnostics& diagnostics) {
    return AxisFinder(program, scripts, given, diagnostics).run();
}

} // namespace shaderbake::plain
