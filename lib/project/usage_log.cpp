#include "project/usage_log.h"

#include "base/assets.h"
#include "base/decode.h"
#include "base/errors.h"
#include "base/limits.h"
#include "base/strings.h"
#include "permute/codes.h"
#include "project/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

namespace shaderbake {
namespace {

using LogLine = UsageLog::Line;

std::string readLog(const fs::path& path) {
    std::error_code ignored;
    if (!fs::is_regular_file(path, ignored))
        throw UsageError(fmt::format("there is no usage log '{}'; an empty file will do until the game has written one",
                                     path.generic_string()));
    if (fs::file_size(path, ignored) > limits::binaryFileBytes)
        throw UsageError(fmt::format("the usage log '{}' is larger than the limit of {} MiB", path.generic_string(),
                                     limits::binaryFileBytes / limits::mebibyte));
    std::string bytes = readFile(path).value_or("");
    // A crash can leave half a character of UTF-16, or a last block of zeros.
    const bool isWide = encodingOf(std::string_view(bytes).substr(0, 2)) == Encoding::Utf16;
    bytes.erase(bytes.find_last_not_of('\0') + 1);
    if (isWide && bytes.size() % 2 != 0)
        bytes += '\0';
    auto text = decodeText(bytes);
    if (!text)
        throw UsageError(fmt::format("'{}' is not a usage log: it is not text", path.generic_string()));
    return std::move(*text);
}

/// Splits at blanks, up to a comment. A word in double quotes may hold blanks. Nothing if a quote is not closed.
std::optional<std::vector<std::string_view>> splitLogWords(std::string_view line) {
    std::vector<std::string_view> words;
    for (line = trim(line); !line.empty() && line[0] != '#'; line = trim(line)) {
        const bool isQuoted = line[0] == '"';
        const std::size_t end = isQuoted ? line.find('"', 1) : std::min(line.find_first_of(" \t"), line.size());
        if (end == std::string_view::npos)
            return std::nullopt;
        words.push_back(isQuoted ? line.substr(1, end - 1) : line.substr(0, end));
        line.remove_prefix(isQuoted ? end + 1 : end);
    }
    return words;
}

/// Nothing if it is malformed.
std::optional<LogLine> parseLogLine(std::string_view text, std::span<const std::string_view> words) {
    LogLine line{.whole = text, .program = words[0], .file = words[0]};
    // A folder's name may hold either mark.
    const std::size_t nameStart = line.file.rfind('/') + 1;
    for (const auto& [mark, part] : {std::pair{'@', &line.signature}, {':', &line.technique}}) {
        if (const std::size_t at = line.file.find(mark, nameStart); at != std::string_view::npos) {
            *part = line.file.substr(at + 1);
            line.file = line.file.substr(0, at);
        }
    }
    for (const std::string_view word : words.subspan(1)) {
        const std::size_t equals = word.find('=');
        if (word.empty() || equals == 0)
            return std::nullopt;
        line.values.push_back({word.substr(0, equals), equals == std::string_view::npos
                                                           ? std::nullopt
                                                           : std::optional(word.substr(equals + 1))});
    }
    return line.file.empty() ? std::nullopt : std::optional(std::move(line));
}

void reportTornLine(const SourceFile& source, std::string_view line, Diagnostics& diagnostics) {
    diagnostics.report(codes::tornUsage, Span::of(source, line), "this last line seems cut short, and is skipped");
}

std::string assetPathOf(const LogLine& line) {
    return normalizeAssetPath(line.file).value_or(std::string(line.file));
}

/// The engine knows techniques of one name by that name alone, so "Default" stands for "Default.MultiPass" too.
bool isNamedBy(const LogLine& line, const Program& program) {
    return (line.technique.empty() || program.technique == line.technique ||
            program.technique.starts_with(std::string(line.technique) + ".")) &&
           (line.signature.empty() || program.signature == line.signature);
}

/// As AxisValue::label. Nothing if the axis cannot take it.
std::optional<std::string> labelOf(const LogLine::Value& value, const Axis& axis, const Parameter* parameter) {
    if (!value.text)
        return axis.kind == Axis::Kind::Switch ? std::optional<std::string>("true") : std::nullopt;
    std::string text(*value.text);
    const std::string word = toLower(text);
    if (axis.kind == Axis::Kind::Switch && parameter && parameter->kind == Parameter::Kind::Boolean) {
        if (!word.empty() && !isOneOf(word, "true 1 on false 0 off"))
            return std::nullopt;
        return isOneOf(word, "true 1 on") ? "true" : "";
    }
    if (const auto known = axis.find(text))
        return axis.values[*known].label;
    if (word == "false")
        text.clear();
    Axis grown{.kind = axis.kind, .macro = axis.macro};
    if (!axis.isNumeric())
        grown = axis;
    const auto added = grown.findOrAdd(text);
    return added ? std::optional(grown.values[*added].label) : std::nullopt;
}

class UsageApplier {
public:
    UsageApplier(const SourceFile& source, std::span<const UsageLog::Candidate> candidates, Diagnostics& diagnostics)
        : source_(source), diagnostics_(diagnostics) {
        for (const auto& [program, label] : candidates) {
            byFile_[program->file].push_back(program);
            byFile_[label + "/" + program->file].push_back(program);
            if (files_.empty() || files_.back() != program->file)
                files_.push_back(program->file);
        }
    }

    void apply(const LogLine& line, const std::function<bool(const std::string&)>& exists) {
        const std::string path = assetPathOf(line);
        const auto inFile = byFile_.find(path);
        if (inFile == byFile_.end()) {
            if (Diagnostic* warning = exists(path) ? nullptr : warn(line, line.file, "there is no program " + path))
                warning->withHelp(path.starts_with("Common/") ? "add the engine's jar that holds it with -I"
                                                              : didYouMean(path, files_));
            return;
        }
        std::vector<Program*> programs;
        std::ranges::copy_if(inFile->second, std::back_inserter(programs),
                             [&](const Program* program) { return isNamedBy(line, *program); });
        if (programs.empty())
            return warnOfTechnique(line, inFile->second);
        if (!knowsParameters(line, programs) && line.mayBeTorn)
            return;
        for (Program* program : programs)
            addPreset(line, *program);
    }

private:
    /// Null if the same has been said of an earlier line, or if the line is torn.
    Diagnostic* warn(const LogLine& line, std::string_view part, const std::string& message) {
        if (line.mayBeTorn)
            reportTornLine(source_, line.whole, diagnostics_);
        return !line.mayBeTorn && said_.insert(message).second
                   ? &diagnostics_.report(codes::staleUsage, Span::of(source_, part), message)
                   : nullptr;
    }

    void warnOfTechnique(const LogLine& line, std::span<Program* const> inFile) {
        // A file that did not load may well have it.
        if (inFile[0]->isBroken() && inFile[0]->technique.empty())
            return;
        std::vector<std::string> names;
        for (const Program* program : inFile)
            names.push_back(program->name().substr(program->file.size()));
        if (Diagnostic* warning = warn(line, line.program, fmt::format("there is no program {}", line.program)))
            warning->withHelp(fmt::format("{} has {}", line.file, join(names, ", ")));
    }

    bool knowsParameters(const LogLine& line, std::span<Program* const> programs) {
        bool knowsAll = true;
        for (const LogLine::Value& value : line.values) {
            if (std::ranges::any_of(programs, [&](const Program* program) {
                    return program->isBroken() || findNamed(program->parameters, value.name);
                }))
                continue;
            knowsAll = false;
            if (Diagnostic* warning = warn(
                    line, value.name, fmt::format("{} has no parameter '{}', so it is ignored", line.file, value.name)))
                warning->withHelp(didYouMean(value.name, namesOf(programs[0]->parameters)));
        }
        return knowsAll;
    }

    void addPreset(const LogLine& line, Program& program) {
        Preset preset{.loggedAt = Span::of(source_, line.whole)};
        for (const LogLine::Value& value : line.values) {
            const Axis* axis = findNamed(program.axes, value.name);
            if (!axis)
                continue;
            const Parameter* parameter = findNamed(program.parameters, value.name);
            const auto label = labelOf(value, *axis, parameter);
            if (!label) {
                warn(line, value.name,
                     fmt::format("{} '{}' {}, so this line is skipped", parameter ? parameter->type : "parameter",
                                 value.name,
                                 value.text ? fmt::format("cannot be '{}'", *value.text) : "needs a value"));
                return;
            }
            preset.values[axis->name] = *label;
        }
        if (!added_.emplace(&program, preset.values).second)
            return;
        preset.name = fmt::format("{}:{}", source_.display(), source_.lineAt(preset.loggedAt->offset));
        program.presets.push_back(std::move(preset));
    }

    const SourceFile& source_;
    Diagnostics& diagnostics_;
    std::map<std::string, std::vector<Program*>> byFile_;
    std::vector<std::string> files_;
    std::set<std::string> said_;
    std::set<std::pair<const Program*, std::map<std::string, std::string>>> added_;
};

} // namespace

UsageLog::UsageLog(const fs::path& path, Diagnostics& diagnostics)
    : path_(path.lexically_normal()), source_(path.filename().string(), path_.generic_string(), readLog(path)) {
    // Past this many, it is some other kind of file.
    constexpr std::size_t mostMalformed = 10;
    std::size_t malformed = 0;
    std::unordered_set<std::string_view> seen;
    for (const std::string_view raw : split(source_.text(), '\n')) {
        const std::string_view text = trim(raw);
        if (!seen.insert(text).second)
            continue;
        const auto words = splitLogWords(text);
        if (words && words->empty())
            continue;
        const bool mayBeTorn = raw.data() + raw.size() == source_.text().data() + source_.text().size();
        if (auto line = words ? parseLogLine(text, *words) : std::nullopt)
            lines_.emplace_back(std::move(*line)).mayBeTorn = mayBeTorn;
        else if (mayBeTorn)
            reportTornLine(source_, text, diagnostics);
        else if (malformed++ < mostMalformed)
            diagnostics.report(codes::staleUsage, Span::of(source_, text), "this line is malformed, and is skipped")
                .withHelp("write a program's name, then Name=value for each parameter, with no blank around '='");
    }
}

std::set<std::string> UsageLog::files() const {
    std::set<std::string> files;
    for (const Line& line : lines_)
        if (const auto file = normalizeAssetPath(line.file))
            files.insert(*file);
    return files;
}

void UsageLog::applyTo(std::span<const Candidate> candidates, const std::function<bool(const std::string&)>& exists,
                       Diagnostics& diagnostics) const {
    UsageApplier applier(source_, candidates, diagnostics);
    for (const Line& line : lines_)
        applier.apply(line, exists);
}

} // namespace shaderbake
