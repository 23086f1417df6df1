#include "base/strings.h"
#include "report/message_parts.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shaderbake {
namespace {

struct Paint {
    bool enabled;
    std::string operator()(std::string_view code, std::string_view text) const {
        return enabled ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
    }
};

std::string_view colorOf(Severity severity) {
    return severity == Severity::Error ? "1;31" : severity == Severity::Warning ? "1;33" : "1;36";
}

std::size_t byteOfCharacter(std::string_view text, std::size_t character) {
    std::size_t at = 0;
    for (; at < text.size(); ++at)
        if ((text[at] & 0xC0) != 0x80 && character-- == 0)
            break;
    return at;
}

/// The line without its indentation, cut to a window round the fault, and a caret under it.
std::string excerptOf(const Location& location, Severity severity, Paint paint) {
    constexpr std::size_t mostBefore = 70, mostShown = 120;
    const std::string line = printable(location.excerpt);
    if (trim(line).empty())
        return {};
    const std::size_t column = location.column - 1, indent = std::min(line.find_first_not_of(' '), column);
    const std::size_t first = std::max(indent, column > mostBefore ? column - mostBefore : 0);
    const std::size_t begin = byteOfCharacter(line, first), end = byteOfCharacter(line, first + mostShown);
    const std::size_t width = std::clamp<std::size_t>(location.length, 1, first + mostShown - column);
    const std::string_view lead = first > indent ? "..." : "";
    return fmt::format("{} {}{}{}\n{} {}{}\n", paint("2", fmt::format("{:>5} |", location.line)), lead,
                       line.substr(begin, end - begin), end < line.size() ? "..." : "", paint("2", "      |"),
                       std::string(lead.size() + column - first, ' '),
                       paint(colorOf(severity), "^" + std::string(width - 1, '~')));
}

std::string headline(const Location& location, Severity severity, std::string_view message, Paint paint) {
    return fmt::format("{} {} {}", paint("1", printable(spellLocation(location)) + ":"),
                       paint(colorOf(severity), fmt::format("{}:", nameOf(severity))),
                       paint(severity == Severity::Note ? "0" : "1", printable(message)));
}

std::string firstLineOf(const Diagnostic& diagnostic, Paint paint) {
    return fmt::format("{} {}\n", headline(diagnostic.location, diagnostic.severity, diagnostic.message, paint),
                       paint("2", fmt::format("[{}]", diagnostic.code->name)));
}

/// The first in full, and a line for each of the others.
std::string formatGroup(std::span<const Diagnostic* const> group, Paint paint) {
    const Diagnostic& diagnostic = *group[0];
    std::string text = firstLineOf(diagnostic, paint);
    // Notes come in long lists, and say all they have to in a line.
    if (diagnostic.severity != Severity::Note)
        text += excerptOf(diagnostic.location, diagnostic.severity, paint);
    for (const Note& note : diagnostic.notes)
        text += headline(note.location, Severity::Note, note.message, paint) + "\n" +
                excerptOf(note.location, Severity::Note, paint);
    for (const auto& [label, remark] : remarksOn(diagnostic))
        text += fmt::format("  {} {}\n", paint("1", fmt::format("{}:", label)), printable(remark));
    for (const Diagnostic* repeat : group.subspan(1))
        text += firstLineOf(*repeat, paint);
    return diagnostic.severity == Severity::Note ? text : text + "\n";
}

} // namespace

std::string formatForPeople(std::span<const Diagnostic> diagnostics, bool colors) {
    // One message in one setting of one program has one cause, as when an undeclared name is used on many lines.
    std::map<std::string, std::size_t> groupOfCause;
    std::vector<std::vector<const Diagnostic*>> groups;
    for (const Diagnostic& diagnostic : diagnostics) {
        const std::string cause =
            diagnostic.program.empty() || diagnostic.severity == Severity::Note
                ? diagnostic.identity()
                : join(std::vector{std::string(nameOf(diagnostic.severity)), diagnostic.message,
                                   diagnostic.location.file, diagnostic.program, diagnostic.setting},
                       "\n");
        const auto [entry, isNew] = groupOfCause.try_emplace(cause, groups.size());
        (isNew ? groups.emplace_back() : groups[entry->second]).push_back(&diagnostic);
    }
    std::string text;
    for (const std::vector<const Diagnostic*>& group : groups)
        text += formatGroup(group, Paint{colors});
    return text;
}

} // namespace shaderbake
