#include "formats/iris/options.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/iris/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace shaderbake::iris {
namespace {

constexpr std::string_view profilePrefix = "profile.";
constexpr std::size_t mostOptionValues = 4096;

/// The X of a profile's X, !X, X=v or X:v.
std::string_view nameInProfile(std::string_view item) {
    item.remove_prefix(item.starts_with('!') ? 1 : 0);
    return item.substr(0, item.find_first_of("=:"));
}

/// What a player can change.
struct Menu {
    /// Each with a place that names it.
    std::map<std::string_view, Span> named;
    bool showsTheRest = false;

    explicit Menu(const std::vector<Property>& properties) : showsTheRest(!findProperty(properties, "screen")) {
        std::vector<std::string> screens{"screen"};
        for (std::size_t i = 0; i < screens.size(); ++i) {
            const Property* screen = findProperty(properties, screens[i]);
            for (const std::string_view word : screen ? screen->words : std::vector<std::string_view>()) {
                showsTheRest = showsTheRest || word == "*";
                if (isIdentifier(word))
                    named.try_emplace(word, screen->spanOf(word));
                else if (const std::string key = fmt::format("screen.{}", word.substr(1, word.size() - 2));
                         word.starts_with('[') && std::ranges::count(screens, key) == 0)
                    screens.push_back(key);
            }
        }
        for (const Property& property : properties)
            for (const std::string_view item : property.words)
                if (property.key.starts_with(profilePrefix) && isIdentifier(nameInProfile(item)))
                    named.try_emplace(nameInProfile(item), property.spanOf(nameInProfile(item)));
    }
};

/// For each file, the names tested anywhere in its connected part of the include graph.
class TestedNames {
public:
    explicit TestedNames(const ShaderFiles& files) {
        for (const auto& [path, file] : files.all())
            for (const ShaderFile::Include& include : file.includes)
                if (const ShaderFile *own = leaderOf(&file), *other = leaderOf(include.file); own != other)
                    leaders_[own] = other;
        for (const auto& [path, file] : files.all())
            names_[leaderOf(&file)].insert(file.tested.begin(), file.tested.end());
    }

    bool contains(const ShaderFile& file, std::string_view name) const {
        return names_.at(leaderOf(&file)).contains(name);
    }

private:
    const ShaderFile* leaderOf(const ShaderFile* file) const {
        while (leaders_.contains(file))
            file = leaders_.at(file);
        return file;
    }

    std::map<const ShaderFile*, const ShaderFile*> leaders_;
    std::map<const ShaderFile*, std::unordered_set<std::string_view>> names_;
};

void addOptionValue(Axis& axis, std::string_view value) {
    if (axis.values.size() < mostOptionValues && std::ranges::count(axis.values, value, &AxisValue::label) == 0)
        axis.values.push_back({std::string(value), {{optionMacro(axis.name), std::string(value)}}});
}

Axis axisOf(const OptionLine& line, Span where) {
    const std::string name(line.name), macro = optionMacro(name);
    if (line.kind != OptionLine::Kind::Value) {
        Axis axis = Axis::makeSwitch(name, {{macro, "true"}}, !line.defaultValue.empty(), where);
        if (line.kind == OptionLine::Kind::ConstantSwitch)
            axis.values[0].defines = {{macro, "false"}};
        return axis;
    }
    Axis axis{.name = name, .kind = Axis::Kind::Choice, .where = where};
    for (const std::string_view value :
         std::span(line.values).first(std::min(line.values.size(), mostOptionValues - 1)))
        addOptionValue(axis, value);
    addOptionValue(axis, line.defaultValue);
    axis.defaultValue = axis.find(line.defaultValue).value();
    return axis;
}

/// A slider has up to hundreds of values, which every program would carry. If no #if can tell them apart, a few stand
/// for all, and -D still takes any number.
void thinSlider(Axis& axis) {
    constexpr std::size_t kept = 3;
    const auto isReal = [](const AxisValue& value) {
        return value.label.find('.') != std::string::npos &&
               std::abs(parseReal(value.label).value_or(HUGE_VAL)) < FLT_MAX;
    };
    if (axis.values.size() <= kept || !std::ranges::all_of(axis.values, isReal))
        return;
    const std::vector<AxisValue> all = std::exchange(axis.values, {});
    axis.kind = Axis::Kind::Real;
    axis.macro = optionMacro(axis.name);
    for (const std::size_t index : std::array<std::size_t, kept>{axis.defaultValue, 0, all.size() - 1})
        axis.findOrAdd(all[index].label);
    axis.defaultValue = 0;
    axis.pinned = axis.pinned ? std::optional(axis.defaultValue) : std::nullopt;
}

/// To Iris, an include guard or the `#define NETHER` that an entry point passes to its includes is a switch like any
/// other. No author means it as one, so it counts only if the menu names it.
bool isPlumbing(const ShaderFile::Candidate& line, const ShaderFile& file, bool isEntry) {
    return line.kind == OptionLine::Kind::Switch && !line.defaultValue.empty() &&
           (line.isConditional || (isEntry && !file.tested.contains(line.name)));
}

class ProfileReader {
public:
    ProfileReader(const std::vector<Property>& properties, Options& options, Diagnostics& diagnostics)
        : properties_(properties), options_(options), diagnostics_(diagnostics) {}

    const Preset& read(const Property& profile) {
        if (const auto known = done_.find(profile.key); known != done_.end())
            return known->second;
        Preset preset{.name = std::string(profile.key.substr(profilePrefix.size())),
                      .file = profile.where.file->path()};
        open_.push_back(profile.key);
        for (const std::string_view item : profile.words) {
            if (item.starts_with(profilePrefix))
                inherit(profile.spanOf(item), preset);
            else
                set(item, preset);
        }
        open_.pop_back();
        return done_[profile.key] = std::move(preset);
    }

private:
    void inherit(Span item, Preset& preset) {
        const Property* parent = findProperty(properties_, item.text());
        if (!parent)
            diagnostics_.report(codes::profile, item, fmt::format("there is no {}", item.text()));
        else if (std::ranges::count(open_, parent->key) > 0)
            diagnostics_.report(codes::profile, item, fmt::format("{} includes itself", item.text()));
        else if (open_.size() > limits::nesting)
            diagnostics_.report(shaderbake::codes::overLimit, item,
                                fmt::format("profiles nest deeper than the limit of {}", limits::nesting));
        else
            for (const auto& [name, value] : read(*parent).values)
                preset.values[name] = value;
    }

    void set(std::string_view item, Preset& preset) {
        const std::string name(nameInProfile(item));
        const std::size_t separator = item.find_first_of("=:");
        const std::string_view value = separator != std::string_view::npos ? item.substr(separator + 1)
                                       : item.starts_with('!')             ? ""
                                                                           : "true";
        const auto option = options_.find(name);
        if (option != options_.end() && option->second.kind != Axis::Kind::Switch) {
            if (separator == std::string_view::npos || value.empty())
                return;
            if (!option->second.findOrAdd(value))
                addOptionValue(option->second, value);
        }
        if (option != options_.end() || item.starts_with("!program."))
            preset.values[name] = value;
    }

    const std::vector<Property>& properties_;
    Options& options_;
    Diagnostics& diagnostics_;
    std::map<std::string_view, Preset> done_;
    std::vector<std::string_view> open_;
};

void reportUnknownOptions(const Menu& menu, const Options& options, const std::set<std::string_view>& untested,
                          Diagnostics& diagnostics) {
    std::vector<std::string> names;
    for (const auto& [name, axis] : options)
        names.push_back(name);
    for (const auto& [name, where] : menu.named)
        if (!options.contains(name))
            diagnostics.report(codes::option, where, fmt::format("'{}' is not an option", name))
                .withHelp(
                    untested.contains(name)
                        ? fmt::format("a switch needs an #ifdef {0} or #ifndef {0}; defined() does not count", name)
                        : didYouMean(name, names));
}

} // namespace

std::string optionMacro(std::string_view name) {
    return fmt::format("iris_option_{}", name);
}

Options findOptions(const ShaderFiles& files, std::span<const Entry> entries, const std::vector<Property>& properties,
                    Diagnostics& diagnostics) {
    Menu menu(properties);
    const TestedNames tested(files);
    std::unordered_set<const ShaderFile*> entryFiles;
    for (const Entry& entry : entries)
        for (const auto& [stage, file] : entry.stages)
            entryFiles.insert(file);

    Options options;
    std::set<std::string_view> dropped, untested;
    for (const auto& [path, file] : files.all()) {
        for (const ShaderFile::Candidate& line : file.options) {
            const bool isNamed = menu.named.contains(line.name);
            if (line.kind == OptionLine::Kind::Switch && !tested.contains(file, line.name)) {
                untested.insert(line.name);
                continue;
            }
            if (!isNamed && isPlumbing(line, file, entryFiles.contains(&file)))
                dropped.insert(line.name);
            Axis axis = axisOf(line, Span::of(*file.source, line.name));
            if (!isNamed && !menu.showsTheRest)
                axis.pinned = axis.defaultValue;
            const Axis& first = options.try_emplace(axis.name, axis).first->second;
            if (first.values[first.defaultValue].label != line.defaultValue && dropped.insert(line.name).second &&
                !axis.pinned)
                diagnostics
                    .report(codes::option, axis.where,
                            fmt::format("'{}' has two different defaults, so Iris drops the option", line.name))
                    .withNote(first.where, "the other is here");
        }
    }
    reportUnknownOptions(menu, options, untested, diagnostics);
    std::erase_if(options, [&](const auto& option) { return dropped.contains(option.first); });

    std::unordered_set<std::string_view> compared;
    for (const auto& [path, file] : files.all())
        compared.insert(file.compared.begin(), file.compared.end());
    for (const Property& property : properties)
        for (const glsl::Token& token : glsl::tokenize(property.isDirective() ? property.where.text() : ""))
            compared.insert(token.text);
    for (auto& [name, axis] : options)
        if (!compared.contains(name))
            thinSlider(axis);
    return options;
}

std::vector<Preset> readProfiles(const std::vector<Property>& properties, Options& options, Diagnostics& diagnostics) {
    ProfileReader reader(properties, options, diagnostics);
    std::vector<Preset> profiles;
    for (const Property& property : properties)
        if (property.key.starts_with(profilePrefix) && findProperty(properties, property.key) == &property)
            profiles.push_back(reader.read(property));
    return profiles;
}

} // namespace shaderbake::iris
