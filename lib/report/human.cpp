#include "base/strings.h"
#include "report/message_parts.h"

#include <fmt/format.h>

#include <algorithm>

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

} // namespace

std::string formatForPeople(const Diagnostic& diagnostic, bool colors) {
    const Paint paint{colors};
    std::string text =
        fmt::format("{} {}\n", headline(diagnostic.location, diagnostic.severity, diagnostic.message, paint),
                    paint("2", fmt::format("[{}]", diagnostic.code->name)));
    // Notes come in long lists, and say all they have to in a line.
    if (diagnostic.severity != Severity::Note)
        text += excerptOf(diagnostic.location, diagnostic.severity, paint);
    for (const Note& note : diagnostic.notes)
        text += headline(note.location, Severity::Note, note.message, paint) + "\n" +
                excerptOf(note.location, Severity::Note, paint);
    for (const auto& [label, remark] : remarksOn(diagnostic))
        text += fmt::format("  {} {}\n", paint("1", fmt::format("{}:", label)), printable(remark));
    return diagnostic.severity == Severity::Note ? text : text + "\n";
}

} // namespace shaderbake
