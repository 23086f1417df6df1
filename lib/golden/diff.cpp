#include "golden/diff.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <vector>

namespace shaderbake::golden {
namespace {

using Lines = std::span<const std::string_view>;

/// Past this the texts have little in common, and the search would take memory by its square.
constexpr std::ptrdiff_t mostEdits = 2000;
constexpr std::size_t contextLines = 3;

/// Each keeps its newline.
std::vector<std::string_view> linesOf(std::string_view text) {
    std::vector<std::string_view> lines;
    for (; !text.empty(); text.remove_prefix(lines.back().size()))
        lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    return lines;
}

/// Myers' shortest edit script, as one of ' ', '-' and '+' for each line.
std::string shortestEdits(Lines before, Lines after) {
    const std::ptrdiff_t width = std::ssize(before), height = std::ssize(after);
    // For each number of edits, how far along `before` each diagonal has come.
    std::vector<std::vector<std::ptrdiff_t>> rounds;
    const auto reach = [&](std::ptrdiff_t edits, std::ptrdiff_t diagonal) {
        return edits < 0 ? 0 : rounds[static_cast<std::size_t>(edits)][static_cast<std::size_t>(diagonal + edits) / 2];
    };
    const auto inserts = [&](std::ptrdiff_t edits, std::ptrdiff_t diagonal) {
        return diagonal == -edits ||
               (diagonal != edits && reach(edits - 1, diagonal - 1) < reach(edits - 1, diagonal + 1));
    };
    const auto start = [&](std::ptrdiff_t edits, std::ptrdiff_t diagonal) {
        return inserts(edits, diagonal) ? reach(edits - 1, diagonal + 1) : reach(edits - 1, diagonal - 1) + 1;
    };
    const auto retrace = [&](std::ptrdiff_t edits, std::ptrdiff_t diagonal) {
        std::string script;
        for (; edits >= 0; --edits) {
            script.append(static_cast<std::size_t>(reach(edits, diagonal) - start(edits, diagonal)), ' ');
            const bool inserted = inserts(edits, diagonal);
            script.append(edits > 0 ? 1 : 0, inserted ? '+' : '-');
            diagonal += inserted ? 1 : -1;
        }
        return std::string(script.rbegin(), script.rend());
    };
    for (std::ptrdiff_t edits = 0; edits <= mostEdits; ++edits) {
        rounds.emplace_back();
        for (std::ptrdiff_t diagonal = -edits; diagonal <= edits; diagonal += 2) {
            std::ptrdiff_t x = start(edits, diagonal);
            while (x < width && x - diagonal < height && before.begin()[x] == after.begin()[x - diagonal])
                ++x;
            rounds.back().push_back(x);
            if (x == width && x - diagonal == height)
                return retrace(edits, diagonal);
        }
    }
    return std::string(before.size(), '-') + std::string(after.size(), '+');
}

std::string editScript(Lines before, Lines after) {
    std::size_t head = 0, tail = 0;
    const std::size_t shorter = std::min(before.size(), after.size());
    while (head < shorter && before[head] == after[head])
        ++head;
    while (head + tail < shorter && before[before.size() - 1 - tail] == after[after.size() - 1 - tail])
        ++tail;
    return std::string(head, ' ') +
           shortestEdits(before.subspan(head, before.size() - head - tail),
                         after.subspan(head, after.size() - head - tail)) +
           std::string(tail, ' ');
}

} // namespace

std::string unifiedDiff(std::string_view before, std::string_view after) {
    const std::vector<std::string_view> old = linesOf(before), now = linesOf(after);
    const std::string script = editScript(old, now);
    std::string diff;
    std::size_t oldLine = 0, newLine = 0, done = 0;
    for (std::size_t change = script.find_first_not_of(' '); change != std::string::npos;) {
        const std::size_t first = change - std::min(change, contextLines);
        std::size_t last = change;
        while ((change = script.find_first_not_of(' ', last + 1)) <= last + 2 * contextLines + 1)
            last = change;
        oldLine += first - done;
        newLine += first - done;

        const std::size_t oldStart = oldLine, newStart = newLine;
        std::string hunk;
        for (done = first; done < std::min(script.size(), last + contextLines + 1); ++done) {
            const char mark = script[done];
            const std::string_view line = mark == '+' ? now[newLine] : old[oldLine];
            oldLine += mark == '+' ? 0 : 1;
            newLine += mark == '-' ? 0 : 1;
            hunk += fmt::format("{}{}{}", mark, line, line.ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
        }
        diff += fmt::format("@@ -{},{} +{},{} @@\n{}", std::min(oldStart + 1, oldLine), oldLine - oldStart,
                            std::min(newStart + 1, newLine), newLine - newStart, hunk);
    }
    return diff;
}

} // namespace shaderbake::golden
