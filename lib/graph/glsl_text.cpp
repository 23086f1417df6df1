#include "graph/glsl_text.h"

#include "base/strings.h"

#include <algorithm>
#include <utility>

namespace shaderbake::graph {

void GlslText::line(std::string_view text, Span blame, const Guard& guard) {
    MappedText mapped;
    mapped.append(text, blame);
    add(mapped, guard);
}

void GlslText::add(const MappedText& lines, const Guard& guard) {
    if (lines.empty() || guards_.logic().both(guard.formula, context_) == Formula::Never)
        return;
    const Guard needed = guards_.within(guard, context_);
    if (needed.formula != open_)
        closeGuard();
    lastBlame_ = lines.origin(0, 1);
    if (std::exchange(wantsGap_, false))
        text_.append("\n", lastBlame_);
    if (std::exchange(open_, needed.formula) != needed.formula)
        text_.append("#if " + guards_.spell(needed) + "\n", lastBlame_);
    text_.append(lines);
    text_.endLine();
    // A backslash ending the author's last line would swallow our next one.
    if (text_.text().ends_with("\\\n"))
        text_.append("\n", lastBlame_);
}

void GlslText::paragraph() {
    closeGuard();
    wantsGap_ = !text_.empty();
}

MappedText GlslText::finish() {
    closeGuard();
    return std::move(text_);
}

void GlslText::closeGuard() {
    if (std::exchange(open_, Formula::Always) != Formula::Always)
        text_.append("#endif\n", lastBlame_);
}

MappedText reindent(const MappedText& text, std::string_view indent) {
    std::vector<std::string_view> lines = split(text.text(), '\n');
    const auto isEmpty = [](std::string_view line) { return trim(line).empty(); };
    lines.erase(lines.begin(), std::ranges::find_if_not(lines, isEmpty));
    while (!lines.empty() && isEmpty(lines.back()))
        lines.pop_back();
    std::size_t shared = SIZE_MAX;
    for (const std::string_view line : lines)
        if (!isEmpty(line) && !trim(line).starts_with('#'))
            shared = std::min(shared, line.find_first_not_of(" \t"));

    MappedText result;
    for (const std::string_view line : lines) {
        const std::string_view content = trim(line);
        if (!content.empty() && !content.starts_with('#')) {
            result.append(indent, text.origin(content));
            result.append(text, std::string_view(line.begin() + shared, content.begin()));
        }
        result.append(text, content);
        result.append("\n", text.origin(line.substr(line.size())));
    }
    return result;
}

} // namespace shaderbake::graph
