// The list command.
#include "cli/run_test.h"
#include "permute/wide_pack_test.h"
#include "project/small_pack_test.h"
#include "testing/catch.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

TEST_CASE("list counts what the values, pins and rules of shaderbake.json leave") {
    const auto [json, count] = GENERATE(table<std::string, std::string>({
        {"{}", "8"},
        {R"({"axes": {"Steps": [2, 3], "Gain": [0.5, 2, 2.0]}})", "36"},
        {R"({"defines": {"A": true, "Gain": null, "Tint": [1, 0, 0, 1]}})", "2"},
        {R"({"axes": {"Steps": [2]}, "exclude": ["A && B", "Steps == 2 && !Gain"]})", "9"},
        {R"({"programs": {"M.*": {"defines": {"B": false}}}})", "4"},
    }));
    CHECK_THAT(run(withProject(json), {"list"}).out, Contains("1 program, " + count + " permutations"));
}

TEST_CASE("list counts permutations that are too many to try") {
    Files files = widePack("c.g = float(STEPS);");
    files["a.j3m"] = "Material a : M.j3md { MaterialParameters { A3 : true; Steps : 5 } }";
    files["b.j3m"] = "Material b : M.j3md { MaterialParameters { A4 : true } }";
    CHECK_THAT(run(files, {"list"}).out, Contains("2,199,023,255,552 permutations"));
}

TEST_CASE("list starts with each program's name, and needs its files to be there") {
    Files files = smallPack();
    CHECK_THAT(run(files, {"list", "M.j3md"}).out, Catch::StartsWith("M.j3md:Default: 8 permutations\n"));
    CHECK_THAT(run(files, {"list", "-DA", "-UB", "-UGain"}).out, Catch::StartsWith("M.j3md:Default: 1 permutation\n"));
    files.erase("m.vert");
    const Run result = run(files, {"list"});
    CHECK(result.status == 1);
    CHECK_THAT(result.err, Contains("cannot find 'm.vert'"));
}
