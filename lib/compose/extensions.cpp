#include "compose/extensions.h"

#include "glsl/script.h"
#include "glsl/text_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <ranges>
#include <set>

namespace shaderbake::compose {
namespace {

using glsl::Section;

/// The index of the first section of code, or of the outermost #if around it.
std::size_t startOfCode(std::span<const Section> sections) {
    std::size_t start = 0, depth = 0;
    for (std::size_t i = 0; i < sections.size(); ++i) {
        start = depth == 0 ? i : start;
        if (sections[i].kind == Section::Kind::Code)
            return start;
        depth += sections[i].opensConditional() ? 1U : 0U;
        depth -= sections[i].kind == Section::Kind::Endif ? 1U : 0U;
    }
    return sections.size();
}

/// The #extension lines, and the directives that decide whether they are reached.
struct ExtensionSlice {
    /// In reverse order, as they are found by walking backwards from each #extension.
    std::vector<const Section*> directives;
    /// The macros that those directives define or undefine.
    std::set<std::string_view> changed;

    explicit ExtensionSlice(std::span<const Section> sections) {
        for (const Section& section : std::views::reverse(sections)) {
            const bool changesMacro = section.kind == Section::Kind::Define || section.kind == Section::Kind::Undef;
            if (section.kind == Section::Kind::Endif) {
                ends_.push_back(&section);
            } else if (section.keyword() == "extension" || (section.opensBranch() && keptEnds_ == ends_.size())) {
                keep(section);
            } else if (changesMacro && !section.arguments().empty() && read_.contains(section.arguments()[0].text)) {
                changed.insert(section.arguments()[0].text);
                keep(section);
            }
            if (section.opensConditional()) {
                assert(!ends_.empty() && "a Script's conditionals are balanced");
                ends_.pop_back();
                keptEnds_ = std::min(keptEnds_, ends_.size());
            }
        }
    }

private:
    void keep(const Section& section) {
        for (; keptEnds_ < ends_.size(); ++keptEnds_)
            directives.push_back(ends_[keptEnds_]);
        directives.push_back(&section);
        if (section.keyword() != "extension")
            for (const glsl::Token& token : section.arguments())
                read_.insert(token.text);
    }

    /// The #endif of each conditional around the current section, outermost first. The first `keptEnds_` of them
    /// are in `directives` already.
    std::vector<const Section*> ends_;
    std::size_t keptEnds_ = 0;
    /// The names that the kept directives read.
    std::set<std::string_view> read_;
};

} // namespace

MappedText hoistExtensions(const MappedText& text) {
    Diagnostics reportedLater;
    const glsl::Script script(text, reportedLater);
    const auto late = std::span(script.sections()).subspan(startOfCode(script.sections()));
    const ExtensionSlice slice(late);
    if (slice.directives.empty())
        return text;

    // The copied directives use renamed macros, so that the code above the originals does not see their effect.
    MappedText hoisted;
    const Span where = script.origin(*slice.directives[0]);
    hoisted.append("\n", where);
    for (const std::string_view macro : slice.changed)
        hoisted.append(fmt::format("#ifdef {0}\n#define HOISTED_{0} {0}\n#endif\n", macro), where);
    glsl::TextEdits renaming(text);
    for (const Section* directive : std::views::reverse(slice.directives)) {
        if (directive->kind == Section::Kind::Define)
            hoisted.append(fmt::format("#undef HOISTED_{}\n", directive->arguments()[0].text), where);
        for (const glsl::Token& token : directive->keyword() == "extension" ? glsl::Tokens{} : directive->arguments())
            if (slice.changed.contains(token.text))
                renaming.replace(token.text, fmt::format("HOISTED_{}", token.text));
        hoisted.append(renaming.apply(glsl::textOf(directive->tokens)));
        hoisted.endLine();
    }

    glsl::TextEdits edits(text);
    edits.insertBefore(late[0].tokens[0].text, std::move(hoisted));
    for (const Section& section : late)
        if (section.keyword() == "extension")
            edits.replace(glsl::textOf(section.tokens), "");
    return edits.apply();
}

} // namespace shaderbake::compose
