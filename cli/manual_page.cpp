#include "bake/version.h"
#include "base/strings.h"
#include "cli/reference.h"

#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

constexpr std::string_view manualEnding = R"(.SH EXIT STATUS
.TP
.B 0
Success.
.TP
.B 1
The input has errors, or golden files differ.
.TP
.B 2
Wrong usage.
.TP
.B 3
The machine, or shaderbake itself, failed.
.SH ENVIRONMENT
.TP
.BR SHADERBAKE_REMOTE_USER ", " SHADERBAKE_REMOTE_PASSWORD
Basic authentication for \fB\-\-remote\fR.
.TP
.B SHADERBAKE_REMOTE_TOKEN
A bearer token, used in their place.
.TP
.B SHADERBAKE_REMOTE_CA_FILE
The certificates to trust for that server.
.TP
.B NO_COLOR
Turns colour off.
.SH FILES
.TP
.I shaderbake.json
Optional settings, axes and signatures, in or above the pack.
.TP
.I .shaderbake/manifest.json
What was baked.
.SH SEE ALSO
The full manual is in
.I share/doc/shaderbake
under the installation prefix, and the JSON Schemas are in
.IR share/shaderbake/schemas .
)";

/// Safe at the start of a line, and with hyphens and quotes that can be pasted into a shell.
std::string roff(std::string_view text) {
    std::string escaped = text.starts_with('.') ? "\\&" : "";
    for (const char c : text)
        escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
    return escaped;
}

std::string roffArguments(const std::vector<Reference::Argument>& arguments) {
    std::string text;
    for (const Reference::Argument& argument : arguments) {
        const std::string names =
            argument.names.empty() ? "" : fmt::format("\\fB{}\\fR ", roff(join(argument.names, ", ")));
        text += fmt::format(".TP\n{}\\fI{}\\fR\n{}\n", names, roff(argument.value), roff(argument.help));
    }
    return text;
}

} // namespace

std::string manualPage(const Reference& reference) {
    std::string text = fmt::format(".TH SHADERBAKE 1 \"\" \"shaderbake {}\" \"User Commands\"\n"
                                   ".SH NAME\nshaderbake \\- an offline shader baker\n.SH SYNOPSIS\n.nf\n",
                                   version());
    for (const Reference::Page& page : reference.commands) {
        text += fmt::format("\\fBshaderbake {}\\fR [\\fIOPTION\\fR]...", page.help.name);
        for (const Reference::Argument& argument : page.positionals)
            text += fmt::format(" [\\fI{}\\fR]{}", roff(argument.value), argument.repeats ? "..." : "");
        text += "\n";
    }
    text += fmt::format(".fi\n.SH DESCRIPTION\n{}.SH OPTIONS\n{}.SH COMMANDS\n", overview,
                        roffArguments(reference.top.options));
    for (const Reference::Page& page : reference.commands) {
        text += fmt::format(".SS {}\n{}.\n{}{}.PP\nExamples:\n.PP\n.EX\n", page.help.name, roff(page.help.summary),
                            roffArguments(page.positionals), roffArguments(page.options));
        text += roff(page.help.examples) + "\n.EE\n";
    }
    return text.append(manualEnding);
}

} // namespace shaderbake::cli
