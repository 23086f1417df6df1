#include "report/messages.h"

#include "base/strings.h"
#include "report/message_parts.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

std::string formatLikeCompiler(const Diagnostic& diagnostic, bool likeMsvc) {
    const auto line = [&](const Location& location, std::string_view label, std::string_view text) {
        const std::string place = likeMsvc && location.line > 0
                                      ? fmt::format("{}({},{})", location.file, location.line, location.column)
                                      : spellLocation(location);
        return printable(fmt::format("{}: {}: {}", place, label, text)) + "\n";
    };
    const std::string_view severity = nameOf(diagnostic.severity), code = diagnostic.code->name;
    std::string text = likeMsvc ? line(diagnostic.location, fmt::format("{} {}", severity, code), diagnostic.message)
                                : line(diagnostic.location, severity, fmt::format("{} [{}]", diagnostic.message, code));
    for (const Note& note : diagnostic.notes)
        text += line(note.location, "note", note.message);
    for (const auto& [label, remark] : remarksOn(diagnostic))
        text += line(diagnostic.location, "note", fmt::format("{}: {}", label, remark));
    return text;
}

/// So that users' text cannot end the workflow command or start another.
std::string escapeForGithub(std::string_view text, bool isProperty) {
    std::string escaped;
    for (const char c : text) {
        const bool isSpecial = c == '%' || c == '\n' || c == '\r' || (isProperty && (c == ':' || c == ','));
        escaped += isSpecial ? fmt::format("%{:02X}", static_cast<int>(c)) : printable({&c, 1});
    }
    return escaped;
}

std::string formatForGithub(const Diagnostic& diagnostic) {
    const Location& at = diagnostic.location;
    std::string properties = at.file.empty() ? "" : fmt::format("file={},", escapeForGithub(at.file, true));
    if (at.line > 0)
        properties += fmt::format("line={},col={},endColumn={},", at.line, at.column, at.column + at.length);
    // The log shows only the text, and past ten annotations of a level the log is all there is.
    const std::string text = (at.file.empty() ? "" : spellLocation(at) + ": ") + fullMessage(diagnostic);
    return fmt::format("::{} {}title={}::{}\n",
                       diagnostic.severity == Severity::Note ? "notice" : nameOf(diagnostic.severity), properties,
                       diagnostic.code->name, escapeForGithub(text, false));
}

std::string listPrograms(std::span<const std::string> names) {
    constexpr std::size_t mostListed = 8;
    if (names.size() <= mostListed)
        return join(names, ", ");
    return fmt::format("{} and {} more", join(names.first(mostListed), ", "), names.size() - mostListed);
}

} // namespace

std::string_view nameOf(Severity severity) {
    return severity == Severity::Error ? "error" : severity == Severity::Warning ? "warning" : "note";
}

std::string spellLocation(const Location& location) {
    if (location.file.empty())
        return "shaderbake";
    return location.line == 0 ? location.file : fmt::format("{}:{}:{}", location.file, location.line, location.column);
}

std::vector<std::pair<std::string_view, std::string>> remarksOn(const Diagnostic& diagnostic) {
    std::vector<std::pair<std::string_view, std::string>> remarks;
    if (!diagnostic.setting.empty())
        remarks.emplace_back("with", fmt::format("{} (in {})", diagnostic.setting, diagnostic.program));
    else if (!diagnostic.alsoIn.empty())
        remarks.emplace_back("in", diagnostic.program);
    if (!diagnostic.alsoIn.empty())
        remarks.emplace_back("also in", listPrograms(diagnostic.alsoIn));
    if (!diagnostic.help.empty())
        remarks.emplace_back("help", diagnostic.help);
    if (!diagnostic.reproduce.empty())
        remarks.emplace_back("reproduce", diagnostic.reproduce);
    return remarks;
}

std::string fullMessage(const Diagnostic& diagnostic) {
    std::string text = diagnostic.message;
    for (const Note& note : diagnostic.notes)
        text += fmt::format("\n{}: {}", spellLocation(note.location), note.message);
    for (const auto& [label, remark] : remarksOn(diagnostic))
        text += fmt::format("\n{}: {}", label, remark);
    return text;
}

std::string formatMessages(std::span<const Diagnostic> diagnostics, const MessageStyle& style) {
    if (isDocument(style.format))
        return style.format == MessageFormat::Json ? formatAsJson(diagnostics)
                                                   : formatAsSarif(diagnostics, style.toolVersion);
    if (style.format == MessageFormat::Human)
        return formatForPeople(diagnostics, style.colors);
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics)
        text += style.format == MessageFormat::Github
                    ? formatForGithub(diagnostic)
                    : formatLikeCompiler(diagnostic, style.format == MessageFormat::Msvc);
    return text;
}

} // namespace shaderbake
