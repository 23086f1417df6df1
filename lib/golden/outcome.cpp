#include "golden/outcome.h"

#include "base/decode.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::golden {
namespace {

using enum Mismatch::Kind;

// One edit changes many files, and the first few tell the story.
constexpr std::size_t mostDiffLines = 60, mostDiffsOfCase = 2, mostNamesOfCase = 12;

std::string painted(std::string_view text, std::string_view code, ReportStyle style) {
    return style.colors && !code.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
}

std::string describeDiff(const Mismatch& mismatch, ReportStyle style) {
    std::string text = painted(fmt::format("--- {0}\n+++ {0} (now)", printable(mismatch.file)), "1", style) + "\n";
    const std::vector<std::string_view> lines = split(mismatch.detail, '\n');
    const std::size_t total = lines.size() - 1, shown = style.isFull ? total : std::min(total, mostDiffLines);
    for (const std::string_view line : std::span(lines).first(shown)) {
        std::vector<std::string> betweenTabs;
        for (const std::string_view part : split(line, '\t'))
            betweenTabs.push_back(printable(part));
        text += painted(join(betweenTabs, "\t"),
                        line[0] == '-'   ? "31"
                        : line[0] == '+' ? "32"
                        : line[0] == '@' ? "36"
                                         : "",
                        style);
        text += '\n';
    }
    return shown == total ? text
                          : text + fmt::format("... {} more; --full shows all\n", countOf(total - shown, "line"));
}

std::string describeCase(const Case& tested, ReportStyle style) {
    constexpr std::array kinds{"differs", "missing", "stale"};
    std::string diffs, list;
    std::size_t diffCount = 0, nameCount = 0;
    for (const Mismatch& mismatch : tested.mismatches) {
        const bool isDiff = mismatch.detail.starts_with("@@");
        if (isDiff && (style.isFull || ++diffCount <= mostDiffsOfCase))
            diffs += describeDiff(mismatch, style);
        else if (style.isFull || (!isDiff && !mismatch.detail.empty()) || ++nameCount <= mostNamesOfCase)
            list += printable(fmt::format("  {:8} {}{}", kinds[static_cast<std::size_t>(mismatch.kind)], mismatch.file,
                                          isDiff || mismatch.detail.empty() ? "" : ": " + mismatch.detail)) +
                    "\n";
    }
    if (nameCount > mostNamesOfCase)
        list += fmt::format("  ... {} more; --full shows all\n", countOf(nameCount - mostNamesOfCase, "file"));
    return diffs + list;
}

std::string verdictOn(const Outcome& outcome) {
    std::size_t files = 0;
    for (const Case& tested : outcome.cases)
        files += tested.fileCount;
    if (!outcome.refusal.empty())
        return outcome.refusal;
    if (outcome.matches())
        return countOf(files, "golden file") + (files == 1 ? " matches" : " match");
    if (outcome.wasUpdated)
        return fmt::format("{} new, {} changed, {} removed in {}", outcome.count(Missing), outcome.count(Different),
                           outcome.count(Stale), outcome.goldens);
    if (!outcome.hadGoldens)
        return fmt::format("the golden files are missing: there are none in {} yet", outcome.goldens);
    return fmt::format("{} different, {} missing, {} stale", outcome.count(Different), outcome.count(Missing),
                       outcome.count(Stale));
}

/// XML has no way to write control characters, or bytes that are not UTF-8.
std::string escapeForXml(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const char c = text[0];
        const std::size_t length = utf8Length(text);
        if (std::string_view("&<>\"").find(c) != std::string_view::npos)
            escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&quot;";
        else if (length == 0 || (c >= 0 && c < ' ' && c != '\n' && c != '\t') || text.starts_with("\uFFFE") ||
                 text.starts_with("\uFFFF"))
            escaped += '?';
        else
            escaped += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return escaped;
}

std::string junitSuite(const Outcome& outcome, std::string_view accept) {
    std::string cases;
    std::size_t tests = 0, failures = 0, skips = 0;
    const auto add = [&](const std::string& name, const std::string& body) {
        ++tests;
        cases += fmt::format("    <testcase classname=\"{}\" name=\"{}\"{}\n", escapeForXml(outcome.pack),
                             escapeForXml(name), body.empty() ? "/>" : ">" + body + "</testcase>");
    };
    for (const Case& tested : outcome.cases) {
        const bool isRefused = &tested == outcome.cases.data() && (!outcome.refusal.empty() || !outcome.hadGoldens);
        const bool fails = !outcome.passed() && (isRefused || !tested.mismatches.empty());
        failures += fails ? 1 : 0;
        add(tested.name, !fails ? ""
                                : fmt::format("<failure message=\"{}\">{}</failure>", escapeForXml(verdictOn(outcome)),
                                              escapeForXml(fmt::format("{}{}\nTo accept: {}", describeCase(tested, {}),
                                                                       join(outcome.notes, "\n"), accept))));
        if (!tested.skipped.empty()) {
            ++skips;
            add(tested.name + " (pictures)", fmt::format("<skipped message=\"{}\"/>", escapeForXml(tested.skipped)));
        }
    }
    return fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\">\n{}  </testsuite>\n",
        escapeForXml(outcome.pack), tests, failures, skips, cases);
}

} // namespace

std::size_t Outcome::count(Mismatch::Kind kind) const {
    std::size_t total = 0;
    for (const Case& tested : cases)
        total += static_cast<std::size_t>(std::ranges::count(tested.mismatches, kind, &Mismatch::kind));
    return total;
}

bool Outcome::matches() const {
    return hadGoldens && std::ranges::all_of(cases, [](const Case& tested) { return tested.mismatches.empty(); });
}

std::string describe(const Outcome& outcome, ReportStyle style) {
    std::string text;
    for (const Case& tested : outcome.cases)
        if (!tested.mismatches.empty() && outcome.hadGoldens && !outcome.wasUpdated)
            text += fmt::format("{}\n{}\n", painted("== " + printable(tested.name), "1", style),
                                describeCase(tested, style));
    const std::string_view word = !outcome.passed() ? "FAILED " : outcome.matches() ? "ok     " : "updated";
    text += fmt::format("{} {}: {}\n", painted(word, outcome.passed() ? "1;32" : "1;31", style),
                        printable(outcome.pack), printable(verdictOn(outcome)));
    for (const std::string& note : outcome.notes)
        text += fmt::format("        {}\n", painted(printable(note), "33", style));
    return text;
}

std::string toJunit(std::span<const Outcome> outcomes, std::string_view accept) {
    std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"shaderbake\">\n";
    for (const Outcome& outcome : outcomes)
        xml += junitSuite(outcome, accept);
    return xml + "</testsuites>\n";
}

} // namespace shaderbake::golden
