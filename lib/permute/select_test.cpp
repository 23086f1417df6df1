#include "harness/harness.h"
#include "permute/select.h"
#include "permute/wide_pack_test.h"
#include "testing/catch.h"

#include <fmt/format.h>

#include <random>

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

namespace {

Condition randomCondition(std::mt19937& random, int depth) {
    const auto kind = depth == 0 ? 0 : random() % 4;
    if (kind == 0)
        return {Condition::Kind::Equals, fmt::format("X{}", random() % 5), std::to_string(random() % 3)};
    if (kind == 1)
        return Condition::negation(randomCondition(random, depth - 1));
    return (kind == 2 ? Condition::all
                      : Condition::any)({randomCondition(random, depth - 1), randomCondition(random, depth - 1)});
}

bool holdsDirectly(const Condition& condition, const Setting& setting) {
    const auto holds = [&](const Condition& operand) { return holdsDirectly(operand, setting); };
    if (condition.kind == Condition::Kind::Equals)
        return setting[static_cast<std::size_t>(condition.name[1] - '0')] == condition.value[0] - '0';
    if (condition.kind == Condition::Kind::Not)
        return !holds(condition.operands[0]);
    return condition.kind == Condition::Kind::All ? std::ranges::all_of(condition.operands, holds)
                                                  : std::ranges::any_of(condition.operands, holds);
}

} // namespace

TEST_CASE("rules that tie a list of axes to a later list do not pass the limit of steps") {
    const auto mapsAndScales = [](int count) {
        Program program;
        for (const char* list : {"Map", "Scale"})
            for (int i = 0; i < count; ++i)
                program.axes.push_back(
                    {.name = fmt::format("{}{}", list, i), .kind = Axis::Kind::Choice, .values = {{"0"}, {"1"}}});
        for (int i = 0; i < count; ++i)
            program.exclusions.push_back({Condition::all({{Condition::Kind::Equals, fmt::format("Map{}", i), "1"},
                                                          {Condition::Kind::Equals, fmt::format("Scale{}", i), "0"}}),
                                          "rule"});
        return program;
    };
    // Each pair has three settings of its four.
    const Program wide = mapsAndScales(30);
    Space space(wide);
    CHECK(space.logic().count(space.allowed()) == 205'891'132'094'649.0L);
    Setting nearest(60);
    nearest[7] = nearest[37] = 1;
    CHECK(space.nearest(space.logic().both(space.allowed(), space.logic().is(7, 1))) == nearest);

    const Program narrow = mapsAndScales(9);
    Space listed(narrow);
    const std::vector<Setting> all = listed.enumerate(listed.allowed());
    CHECK(all.size() == 19'683);
    CHECK(std::ranges::is_sorted(all));
    CHECK(std::ranges::all_of(all, [](const Setting& s) { return s[0] <= s[9] && s[8] <= s[17]; }));
}

TEST_CASE("under random rules, counting, enumerating and pairs agree with trying every setting") {
    std::mt19937 random(GENERATE(range(0U, 50U)));
    Program program;
    for (int i = 0; i < 5; ++i)
        program.axes.push_back(
            {.name = fmt::format("X{}", i), .kind = Axis::Kind::Choice, .values = {{"0"}, {"1"}, {"2"}}});
    const std::vector<Setting> every = Space(program).enumerate(Formula::Always);
    REQUIRE(every.size() == 243);
    program.exclusions.push_back({randomCondition(random, 4), "rule"});
    std::vector<Setting> allowed;
    std::ranges::copy_if(every, std::back_inserter(allowed),
                         [&](const Setting& s) { return !holdsDirectly(program.exclusions[0].when, s); });

    Space space(program);
    CHECK(space.logic().count(space.allowed()) == static_cast<long double>(allowed.size()));
    CHECK(space.enumerate(space.allowed()) == allowed);

    const auto pairsIn = [](const std::vector<Setting>& settings) {
        std::set<std::array<std::size_t, 4>> pairs;
        for (const Setting& s : settings)
            for (std::size_t a = 0; a < s.size(); ++a)
                for (std::size_t b = 0; b < a; ++b)
                    pairs.insert({a, s[a], b, s[b]});
        return pairs;
    };
    const std::vector<Setting> cover = coverSettings(space, {}, {});
    CHECK(pairsIn(cover) == pairsIn(allowed));
    CHECK(std::ranges::all_of(cover, [&](const Setting& s) { return std::ranges::binary_search(allowed, s); }));
    CHECK(cover.size() <= 25);
}

TEST_CASE("check finds the one broken setting among 2^40, and names the smallest") {
    const auto [body, setting] = GENERATE(table<std::string, std::string>({
        {"#if defined(A1) && defined(A5) && !defined(A6)\n#ifdef A9\n#ifndef A30\n#if A31 && A39\nc = "
         "lost;\n#endif\n#endif\n#endif\n#endif",
         "A1, A5, A9, A31, A39"},
        {"#if defined(A1) && defined(A2)\n#define BOTH 2\n#endif\n#if BOTH + A3 + A4 == 4\nc = lost;\n#endif",
         "A1, A2, A3, A4"},
        {"#define FANCY 17\n#if STEPS < 3\n#elif STEPS < 100 && MODE == FANCY && A7\nc = lost;\n#endif",
         "Steps=3, Mode=17, A7"},
        {"#if !(A1 && A2 && A3)\nvec4 lost = c;\n#endif\nc = lost;", "A1, A2, A3"},
        {"#if A1 && A2 && A3\n#error not all three\n#endif", "A1, A2, A3"},
    }));
    const TemporaryFolder folder(widePack(body));
    const Outcome result = check(folder);
    CHECK(result.status == 1);
    CHECK_THAT(result.messages, Contains("with: " + setting + " (in"));
    CHECK(result.errors == 1);
    CHECK(result.warnings == 0);

    const std::string reproduce = "reproduce: shaderbake check ";
    REQUIRE_THAT(result.messages, Contains(reproduce));
    const std::size_t start = result.messages.find(reproduce) + reproduce.size();
    std::istringstream command(result.messages.substr(start, result.messages.find('\n', start) - start));
    const Outcome again = check(folder, Words(std::istream_iterator<std::string>(command), {}));
    CHECK(again.status == 1);
    CHECK_THAT(again.summary, Contains("1 permutation,"));
}

TEST_CASE("values that we guess never cause a false alarm") {
    const std::string body = GENERATE("#if STEPS < 1 || STEPS > 255\n#error out of range\n#endif",
                                      "float a[STEPS];\n#if STEPS > 0\na[0] = 1.0;\n#endif",
                                      "#define TWICE (STEPS * 2)\n#if TWICE > 0\nfloat v = 1.0;\n#endif\nc.g = v;");
    CHECK(check(widePack(body)).status == 0);
}

TEST_CASE("within the budget, check still tries the values that conditions compare against") {
    const Files files =
        classicPack("Int Steps : 1", "STEPS : Steps", "void main() {\n#if STEPS == 7\nlost;\n#endif\n}");
    CHECK_THAT(check(files).messages, Contains("with: Steps=7"));
    CHECK(build(files).status == 0);
}

TEST_CASE("coverage is reported, with the branches that were not reached") {
    const Files files = widePack("#if A1 && !A1\n#ifdef A2\n#endif\n#endif\n#if A3 && A4\n#else\n#endif");
    const Outcome whole = check(files);
    CHECK_THAT(whole.summary, Contains("branch coverage 42 of 42 reachable (2 unreachable)"));
    CHECK_THAT(whole.messages, Contains("m.frag:2:1: note: not reached, as no setting enters it: #if A1 && !A1") &&
                                   !Contains("m.frag:3:"));

    const Outcome cutShort = check(files, {"--budget", "1"});
    CHECK_THAT(cutShort.summary, Contains("branch coverage 1 of 42"));
    CHECK_THAT(cutShort.messages, Contains("not reached within the budget: #if A3 && A4"));
}

TEST_CASE("past the budget, build takes the defaults and what is used, and says so") {
    Files files = widePack("c.g = float(STEPS);");
    files["a.j3m"] = "Material a : M.j3md { MaterialParameters { A3 : true; Steps : 5 } }";
    files["b.j3m"] = "Material b : M.j3md { MaterialParameters { A4 : true } }";
    const Outcome built = build(files);
    CHECK_THAT(built.summary, Contains("3 permutations"));
    CHECK_THAT(built.messages, Contains("over the budget of 4096"));
    CHECK_THAT(build(files, {"--permutations", "used"}).summary, Contains("2 permutations"));
    CHECK_THAT(build(files, {"--permutations", "all"}).messages, Contains("[over-limit]"));
    CHECK(drawPixel(files, {"--profile", "a.j3m"}) == "3 5 0 0");
}

TEST_CASE("a condition that is too intricate to work out is named as such, and hides no other") {
    // Pairs that lie far apart in the order of the axes are the worst case for a decision diagram.
    std::string test = "#if (A0 && A20)";
    for (int i = 1; i < 20; ++i)
        test += fmt::format(" || (A{} && A{})", i, i + 20);
    const Files files = widePack(test + "\n#endif\n#if A1 && A2 && A3 && A4 && A5 && A6 && A7\nc = lost;\n#endif");
    CHECK_THAT(check(files).messages, Contains("with: A1, A2, A3, A4, A5, A6, A7 (in"));
    CHECK_THAT(check(files, {"--budget", "1"}).messages,
               Contains("m.frag:2:1: note: not reached, as the conditions are too intricate"));
}

TEST_CASE("a macro bomb in a condition is one error") {
    std::string macros = "#define M0 A1\n";
    for (int i = 1; i < 40; ++i)
        macros += fmt::format("#define M{0} (M{1} + M{1})\n", i, i - 1);
    const Outcome result = check(widePack(macros + "#if M39\n#endif"));
    CHECK_THAT(result.messages, Contains("macros expand past the limit of 50,000 tokens"));
    CHECK(result.errors == 1);
    CHECK(result.warnings == 0);
}
