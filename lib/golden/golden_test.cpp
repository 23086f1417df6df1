#include "base/strings.h"
#include "golden/diff.h"
#include "golden/names.h"
#include "testing/catch.h"

#include <fmt/format.h>

#include <random>

using namespace shaderbake;

namespace {

/// Applies the hunks, checking every line that they quote.
std::string patched(const std::string& before, const std::string& diff) {
    std::vector<std::string_view> old = split(before, '\n'), lines = split(diff, '\n');
    old.pop_back();
    lines.pop_back();
    std::string after;
    std::size_t next = 0;
    const auto copyUpTo = [&](std::size_t end) {
        for (; next < end; ++next)
            after.append(old.at(next)).append("\n");
    };
    for (const std::string_view line : lines) {
        if (line[0] == '@')
            copyUpTo(std::max<std::size_t>(std::stoul(std::string(line.substr(4))), 1) - 1);
        if (line[0] == ' ' || line[0] == '-')
            REQUIRE(old.at(next++) == line.substr(1));
        if (line[0] == ' ' || line[0] == '+')
            after.append(line.substr(1)).append("\n");
    }
    copyUpTo(old.size());
    return after;
}

} // namespace

TEST_CASE("a diff turns the old text into the new") {
    CHECK(golden::unifiedDiff("a\nb\nc\n", "a\nb\nc\n").empty());
    CHECK(golden::unifiedDiff("1\n2\n3\n4\n5\n6\n", "1\n2\n3\n4\nx\n6\n") ==
          "@@ -2,5 +2,5 @@\n 2\n 3\n 4\n-5\n+x\n 6\n");
    CHECK(golden::unifiedDiff("a", "a\n") == "@@ -1,1 +1,1 @@\n-a\n\\ No newline at end of file\n+a\n");
    std::mt19937 random(3);
    for (int round = 0; round < 300; ++round) {
        std::string before, after;
        for (auto line = random() % 40; line > 0; --line) {
            const std::string text = fmt::format("{}\n", random() % 4);
            before += random() % 8 == 0 ? "" : text;
            after += random() % 8 == 0 ? "" : text;
        }
        REQUIRE(patched(before, golden::unifiedDiff(before, after)) == after);
    }
}

TEST_CASE("file names are readable, legal and distinct") {
    golden::FileNames names;
    CHECK(names.take("Glow, Steps=3, !Color") == "Glow+Steps=3+no-Color");
    CHECK(names.take("../a b/<c>.j3md:Pre@skin") == "_..a_b._c_.j3md-Pre@skin");
    CHECK(names.take("Aux") == "_Aux");
    CHECK(names.take("glow, steps=3, !color").starts_with("glow+steps=3+no-color~"));
    CHECK(names.take(std::string(300, 'a')).size() == 64);
}
