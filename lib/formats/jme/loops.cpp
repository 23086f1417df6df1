#include "formats/jme/loops.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/jme/codes.h"

#include <fmt/format.h>

#include <utility>

namespace shaderbake::jme {
namespace {

/// What follows the directive, if `line` is that directive.
std::optional<std::string_view> after(std::string_view directive, std::string_view line) {
    line = trim(line);
    if (!line.starts_with(directive) || (line.size() > directive.size() && isWordCharacter(line[directive.size()])))
        return std::nullopt;
    return trim(line.substr(directive.size()));
}

struct LoopHeader {
    std::string variable;
    std::int64_t first, end;
    std::string_view pattern;
};

std::optional<LoopHeader> parseLoopHeader(std::string_view text) {
    const std::size_t equals = text.find('='), dots = text.find(".."), open = text.find('('), close = text.rfind(')');
    if (equals == 0 || equals >= dots || dots >= open || open >= close || close == std::string_view::npos)
        return std::nullopt;
    const auto first = parseInteger(trim(text.substr(equals + 1, dots - equals - 1)));
    const auto end = parseInteger(trim(text.substr(dots + 2, open - dots - 2)));
    if (!first || !end || *first < 0 || *end < 0)
        return std::nullopt;
    return LoopHeader{fmt::format("${}", trim(text.substr(0, equals))), *first, *end,
                      trim(text.substr(open + 1, close - open - 1))};
}

/// Calls `write` for each `marker` in `part`, and copies what is between.
template <typename Write>
void substitute(const MappedText& text, std::string_view part, std::string_view marker, MappedText& result,
                Write write) {
    for (auto at = part.find(marker); at != std::string_view::npos && result.size() <= limits::expandedBytes;
         at = part.find(marker)) {
        result.append(text, part.substr(0, at));
        write(text.origin(part.substr(at, marker.size())));
        part.remove_prefix(at + marker.size());
    }
    result.append(text, part);
}

class LoopExpander {
public:
    explicit LoopExpander(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    MappedText result;

    bool expand(const MappedText& text, std::size_t depth) {
        const std::vector<std::string_view> lines = split(text.text(), '\n');
        for (std::size_t i = 0; i < lines.size(); ++i) {
            const bool isLoop = after("#for", lines[i]).has_value();
            if (!isLoop && !after("#struct", lines[i])) {
                result.append(text, text.text().substr(text.offsetOf(lines[i]), lines[i].size() + 1));
                continue;
            }
            const std::string_view opener = isLoop ? "#for" : "#struct", closer = isLoop ? "#endfor" : "#endstruct";
            const std::size_t start = i;
            for (int open = 1; open > 0 && ++i < lines.size();)
                open += after(opener, lines[i]) ? 1 : after(closer, lines[i]) ? -1 : 0;
            const Span where = text.origin(trim(lines[start]));
            if (i == lines.size())
                return fail(codes::badLoop, where, fmt::format("{} has no {}", opener, closer));
            const std::string_view header = *after(opener, lines[start]),
                                   body(lines[start + 1].data(), lines[i].data());
            if (!(isLoop ? expandLoop(text, header, body, where, depth)
                         : expandStruct(text, header, body, where, depth)))
                return false;
        }
        return true;
    }

private:
    bool expandLoop(const MappedText& text, std::string_view headerText, std::string_view body, Span where,
                    std::size_t depth) {
        const auto header = parseLoopHeader(headerText);
        if (!header)
            return fail(codes::badLoop, where, "expected #for NAME=FIRST..END ( TEMPLATE ), as in #for i=0..4 ( $0 )");
        if (header->end - header->first > static_cast<std::int64_t>(limits::loopRounds))
            return fail(shaderbake::codes::overLimit, where,
                        "#for runs past the limit of " + countOf(limits::loopRounds, "round"));

        MappedText round;
        if (header->pattern.empty())
            round.append(text, body);
        substitute(text, header->pattern, "$0", round, [&](Span marker) {
            round.append("\n", marker);
            round.append(text, body);
        });
        round.endLine();
        for (std::int64_t number = header->first; number < header->end; ++number) {
            MappedText numbered;
            substitute(round, round.text(), header->variable, numbered,
                       [&](Span marker) { numbered.append(std::to_string(number), marker); });
            if (!spend(numbered.size(), depth, where) || !expand(numbered, depth + 1))
                return false;
        }
        return true;
    }

    /// The members go into a macro, which is how a later struct extends this one.
    bool expandStruct(const MappedText& text, std::string_view header, std::string_view body, Span where,
                      std::size_t depth) {
        const std::vector<std::string_view> words = splitWords(header);
        if (words.empty() || !isIdentifier(words[0]) ||
            (words.size() > 1 && (words[1] != "extends" || words.size() == 2)))
            return fail(codes::badLoop, where, "expected #struct NAME or #struct NAME extends A, B");
        MappedText unexpanded;
        unexpanded.append(text, body);
        if (!spend(body.size(), depth, where))
            return false;
        MappedText before = std::exchange(result, {});
        if (!expand(unexpanded, depth + 1))
            return false;
        const MappedText members = std::exchange(result, std::move(before));

        result.append(fmt::format("#define STRUCT_{}", words[0]), where);
        if (words.size() > 2)
            for (const std::string_view parent : split({words[2].begin(), header.end()}, ','))
                result.append(fmt::format(" STRUCT_{}", trim(parent)), where);
        for (const std::string_view line : split(members.text(), '\n')) {
            result.append(" ", where);
            result.append(members, trim(line.substr(0, line.find("//"))));
        }
        result.append(fmt::format("\nstruct {0} {{ STRUCT_{0} }};\n", words[0]), where);
        return true;
    }

    bool spend(std::size_t bytes, std::size_t depth, Span where) {
        constexpr std::size_t leastCharge = 64; // So that loops of nothing end too.
        spent_ += std::max(bytes, leastCharge);
        if (depth >= limits::nesting)
            return fail(shaderbake::codes::overLimit, where,
                        fmt::format("#for nests deeper than the limit of {}", limits::nesting));
        return spent_ <= limits::expandedBytes ||
               fail(shaderbake::codes::overLimit, where,
                    fmt::format("#for expands past the limit of {} MiB", limits::expandedBytes / limits::mebibyte));
    }

    bool fail(const Code& code, Span where, std::string message) {
        diagnostics_.report(code, where, std::move(message));
        return false;
    }

    Diagnostics& diagnostics_;
    std::size_t spent_ = 0;
};

} // namespace

std::optional<MappedText> expandLoopsAndStructs(const SourceFile& file, Diagnostics& diagnostics) {
    MappedText text(file);
    if (file.text().find("#for") == std::string::npos && file.text().find("#struct") == std::string::npos)
        return text;
    LoopExpander expander(diagnostics);
    return expander.expand(text, 0) ? std::optional(std::move(expander.result)) : std::nullopt;
}

} // namespace shaderbake::jme
