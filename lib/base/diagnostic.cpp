#include "base/diagnostic.h"

#include "base/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <unordered_set>

namespace shaderbake {
namespace {

std::uint32_t characterCount(std::string_view text) {
    return static_cast<std::uint32_t>(std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

} // namespace

Location Location::of(Span span) {
    if (!span.file)
        return {};
    const std::uint32_t number = span.file->lineAt(span.offset);
    const std::string_view line = span.file->line(number);
    const std::size_t before = span.offset - Span::of(*span.file, line).offset;
    // An excerpt from a minified file would cost memory for each fault and help nobody.
    constexpr std::size_t longestExcerpt = 2000;
    return {span.file->display(),
            span.file->path(),
            number,
            characterCount(line.substr(0, before)) + 1,
            characterCount(line.substr(before, span.length)),
            std::string(line.size() > longestExcerpt ? "" : line)};
}

Diagnostic& Diagnostic::withHelp(std::string text) {
    help = std::move(text);
    return *this;
}

Diagnostic& Diagnostic::withNote(Span span, std::string text) {
    notes.push_back({Location::of(span), std::move(text)});
    return *this;
}

std::string Diagnostic::identity() const {
    return fmt::format("{}\n{}\n{}:{}\n{}", code->name, location.file, location.line, location.column, message);
}

Diagnostic& Diagnostics::report(const Code& code, Span span, std::string message) {
    return report(code, Location::of(span), std::move(message));
}

Diagnostic& Diagnostics::report(const Code& code, Location location, std::string message) {
    return add({&code, code.severity, std::move(location), std::move(message)});
}

Diagnostic& Diagnostics::add(Diagnostic diagnostic) {
    errors_ += diagnostic.severity == Severity::Error ? 1 : 0;
    return all_.emplace_back(std::move(diagnostic));
}

void Diagnostics::add(const Diagnostics& others) {
    for (const Diagnostic& diagnostic : others.all_)
        add(diagnostic);
}

void Diagnostics::addAsWarnings(const Diagnostics& others) {
    for (Diagnostic diagnostic : others.all_) {
        if (diagnostic.code != &codes::overLimit)
            diagnostic.severity = std::min(diagnostic.severity, Severity::Warning);
        add(std::move(diagnostic));
    }
}

std::vector<Diagnostic> Diagnostics::sorted() const {
    std::vector<Diagnostic> result;
    std::unordered_set<std::string> seen;
    for (const Diagnostic& diagnostic : all_)
        if (seen.insert(diagnostic.identity()).second)
            result.push_back(diagnostic);
    std::ranges::stable_sort(
        result, {}, [](const Diagnostic& d) { return std::tie(d.location.file, d.location.line, d.location.column); });
    return result;
}

} // namespace shaderbake
