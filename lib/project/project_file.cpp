#include "project/project_file.h"

#include "base/codes.h"
#include "base/errors.h"
#include "base/files.h"
#include "base/strings.h"
#include "program/codes.h"
#include "project/bindings_file.h"
#include "project/pins.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

using enum Json::Kind;

constexpr std::string_view axisKeys = "axes defines exclude";
/// Those that a front end or a command reads for itself.
constexpr std::string_view otherKeys =
    "$schema programs signatures modules inject hookFunctions unknownHooks golden shaders sharedBlocks";

std::span<const Json> itemsOf(const Json* json) {
    return json ? std::span(json->items) : std::span<const Json>();
}

/// As after `-D Name=`.
std::string valueText(const Json& value) {
    std::vector<std::string> numbers;
    for (const Json& item : value.items)
        numbers.push_back(item.text);
    return value.kind == Null ? "" : value.kind == Array ? join(numbers, " ") : value.text;
}

/// The listed values take the place of the stand-in. The default stays, and so does being unset.
/// Where the format has no defaults, the first value becomes that.
void listValues(const Json& list, const Parameter& parameter, bool hasDefault, Axis& axis, Diagnostics& diagnostics) {
    axis.onRequest = axis.onRequest && hasDefault && axis.kind == Axis::Kind::Switch;
    if (!axis.isNumeric() && axis.kind != Axis::Kind::Choice)
        return;
    if (const auto first = hasDefault || list.items.empty() ? std::nullopt : axis.findOrAdd(valueText(list.items[0])))
        axis.defaultValue = *first;
    Axis listed = axis;
    listed.values.clear();
    const auto keep = [&](const AxisValue& value) {
        if (!listed.find(value.label))
            listed.values.push_back(value);
    };
    for (const AxisValue& value : axis.values)
        if ((value.label.empty() && hasDefault) || &value == &axis.values[axis.defaultValue])
            keep(value);
    listed.defaultValue = listed.find(axis.values[axis.defaultValue].label).value();
    const auto pinned = axis.pinned;
    for (const Json& item : list.items) {
        if (const auto value = axis.findOrAdd(valueText(item)))
            keep(axis.values[*value]);
        else
            diagnostics.report(codes::badValue, item.span,
                               fmt::format("{} '{}' cannot be {}", parameter.type, parameter.name, item.span.text()));
    }
    if (pinned) {
        keep(axis.values[*pinned]);
        listed.pinned = listed.find(axis.values[*pinned].label);
    }
    axis = std::move(listed);
}

} // namespace

ProjectFile::ProjectFile(const AssetRoot& root, fs::path folder, Diagnostics& diagnostics)
    : assets_({&root}), folder_(std::move(folder)) {
    const SourceFile* file = assets_.load(projectFileName, {}, diagnostics);
    auto parsed = file ? parseJson(*file, diagnostics) : std::nullopt;
    if (!parsed || !parsed->expect(Object, diagnostics))
        return;
    json_ = std::move(*parsed);
    std::string keys = fmt::format("{} {}", axisKeys, otherKeys);
    for (const SettingSpec& spec : settingSpecs())
        keys.append(" ").append(spec.key);
    json_.allowOnly(keys, diagnostics);
    for (const Json& section : itemsOf(json_.optional("programs", Object, diagnostics)))
        if (section.expect(Object, diagnostics))
            section.allowOnly(axisKeys, diagnostics);
    if (const Json* blocks = json_.optional("sharedBlocks", Object, diagnostics))
        sharedBlocks_ = readSharedBlocks(*blocks, diagnostics);
}

void ProjectFile::applyTo(Settings& settings, Diagnostics& diagnostics) const {
    for (const SettingSpec& spec : settingSpecs()) {
        const Json* value = spec.key.empty() ? nullptr : json_.find(spec.key);
        if (value && spec.key == "bindings" && value->kind == Object) {
            settings.bake.bindings = readBindingMap(*value, diagnostics);
        } else if (value && spec.form == SettingSpec::Form::List && value->kind == Array) {
            for (const Json& item : value->items)
                applyValue(spec, item, settings, diagnostics);
        } else if (value) {
            applyValue(spec, *value, settings, diagnostics);
        }
    }
}

void ProjectFile::applyValue(const SettingSpec& spec, const Json& value, Settings& settings,
                             Diagnostics& diagnostics) const {
    std::string text = value.text;
    if (isOneOf(spec.key, "targets platforms") && value.kind == Array) {
        for (const Json& item : value.items)
            text.append(text.empty() ? "" : ",").append(item.text);
    } else if (spec.form == SettingSpec::Form::Switch
                   ? !value.expect(Boolean, diagnostics)
                   : value.kind != Number && value.kind != String &&
                         !value.expect(spec.valueName == "N" ? Number : String, diagnostics)) {
        return;
    }
    if (spec.isPath) {
        // A pack from a stranger must not make us read or write elsewhere.
        const fs::path path = (folder_ / text).lexically_normal();
        if (folder_.empty() || !isWithin(realPath(path), realPath(folder_))) {
            diagnostics
                .report(codes::outsideRoot, value.span,
                        fmt::format("'{}' is outside the folder of {}", text, projectFileName))
                .withHelp(fmt::format("give such a path on the command line, with {}", split(spec.flags, ',')[0]));
            return;
        }
        text = path.string();
    }
    try {
        spec.apply(settings, text);
    } catch (const UsageError& error) {
        diagnostics.report(codes::badValue, value.span, fmt::format("bad \"{}\": {}", spec.key, error.what()));
    }
}

void ProjectFile::configure(Program& program, Diagnostics& diagnostics) {
    for (const Parameter& parameter : program.parameters)
        parameterNames_.insert(parameter.name);
    program.sharedBlocks = sharedBlocks_;
    configureFrom(json_, program, diagnostics);
    for (const Json& section : itemsOf(json_.optional("programs", Object, diagnostics))) {
        if (notePattern(section.name, section.nameSpan, program))
            configureFrom(section, program, diagnostics);
    }
    // Front ends apply these, but each sees only one pack, and so cannot tell that a pattern fits nothing.
    for (const std::string_view key : {"signatures", "modules"})
        for (const Json& entry : itemsOf(json_.find(key)))
            for (const Json& pattern : itemsOf(entry.find("programs")))
                notePattern(pattern.text, pattern.span, program);
}

bool ProjectFile::notePattern(const std::string& pattern, Span where, const Program& program) {
    const bool matches = program.matches(pattern);
    names_.try_emplace(where.offset, NameUse{{}, where, false}).first->second.isKnown |= matches;
    return matches;
}

const Parameter* ProjectFile::noteName(const std::string& name, Span where, const Program& program) {
    const Parameter* parameter = findNamed(program.parameters, name);
    names_.try_emplace(where.offset, NameUse{name, where, false}).first->second.isKnown |= parameter != nullptr;
    return parameter;
}

void ProjectFile::configureFrom(const Json& section, Program& program, Diagnostics& diagnostics) {
    for (const Json& list : itemsOf(section.optional("axes", Object, diagnostics))) {
        const Parameter* parameter = noteName(list.name, list.nameSpan, program);
        if (Axis* axis = findNamed(program.axes, list.name); list.expect(Array, diagnostics) && axis && parameter)
            listValues(list, *parameter, !parameter->isUndeclared, *axis, diagnostics);
    }
    for (const Json& pin : itemsOf(section.optional("defines", Object, diagnostics))) {
        try {
            if (noteName(pin.name, pin.nameSpan, program))
                pinParameter(program, pin.name, pin.isTrue() ? std::nullopt : std::optional(valueText(pin)));
        } catch (const UsageError& error) {
            diagnostics.report(codes::badValue, pin.span, error.what());
        }
    }
    for (const Json& rule : itemsOf(section.optional("exclude", Array, diagnostics))) {
        if (!rule.expect(String, diagnostics))
            continue;
        const MappedText text = rule.mapped();
        const auto condition = parseCondition(text, text.text(), diagnostics);
        // A rule is about the programs that have all its axes.
        bool applies = condition.has_value();
        for (const Condition* test : condition ? condition->tests() : std::vector<const Condition*>{})
            applies = noteName(test->name, test->where, program) && findNamed(program.axes, test->name) && applies;
        if (applies)
            program.exclusions.push_back(
                {*condition, fmt::format("{} excludes {}", projectFileName, rule.text), rule.span});
    }
}

void ProjectFile::reportUnusedNames(Diagnostics& diagnostics) const {
    const std::vector<std::string> known(parameterNames_.begin(), parameterNames_.end());
    for (const auto& [offset, use] : names_) {
        if (!use.isKnown && use.name.empty())
            diagnostics.report(codes::unknownKey, use.where, fmt::format("no program matches {}", use.where.text()))
                .withHelp("'shaderbake list' gives their names");
        else if (!use.isKnown)
            diagnostics
                .report(codes::unknownParameter, use.where, fmt::format("no program has a parameter '{}'", use.name))
                .withHelp(didYouMean(use.name, known));
    }
}

std::optional<fs::path> findProjectFolder(const fs::path& start) {
    std::error_code ignored;
    const fs::path workingDirectory = realPath(".");
    for (fs::path folder = realPath(start);; folder = folder.parent_path()) {
        if (fs::is_regular_file(folder / projectFileName, ignored))
            return folder;
        if (folder == workingDirectory || folder == folder.parent_path())
            return std::nullopt;
    }
}

} // namespace shaderbake
